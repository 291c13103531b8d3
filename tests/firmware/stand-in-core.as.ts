// A tiny core that passes the board's self-test, unless its behaviour is patched (see stand-in-core.ts).
import {
  CORE_ABI_VERSION,
  CORE_CONFIG_BYTES,
  HOP_RECORD_BYTES,
  HOP_RECORD_LEVELS_OFFSET,
  HOP_SAMPLES,
  MAX_RECORD_BYTES_PER_HOP,
  RECORD_HEADER_BYTES,
} from '../../assembly/generated/contract';

const enum Behaviour {
  Good,
  WrongAbi,
  Deaf,
  Traps,
  Hangs,
  Recurses,
  Overflows,
  Heavy,
}

const TONE_BIN = 32;
/** "MODE", the behaviour, the hop at which it starts, and a byte that keeps the others in the file. */
const MODE = memory.data<u8>([0x4d, 0x4f, 0x44, 0x45, 0, 0, 1]);
const CONFIG = memory.data(CORE_CONFIG_BYTES, 8);
const INPUT = memory.data(4 * HOP_SAMPLES, 8);
const OUTPUT = memory.data(MAX_RECORD_BYTES_PER_HOP, 8);
let hop = 0;

function does(behaviour: Behaviour): bool {
  return <i32>load<u8>(MODE, 4) == behaviour && hop >= <i32>load<u8>(MODE, 5);
}

function recurse(depth: i32): i32 {
  return does(Behaviour.Recurses) ? recurse(depth + 1) ^ depth : 0;
}

export function abiVersion(): i32 {
  return CORE_ABI_VERSION + i32(does(Behaviour.WrongAbi));
}

export function configAddress(): usize {
  return CONFIG;
}

export function inputAddress(): usize {
  return INPUT;
}

export function outputAddress(): usize {
  return OUTPUT;
}

export function reset(): void {
  hop = 0;
}

export function process(lostHops: i32): i32 {
  hop += lostHops + recurse(0);
  if (does(Behaviour.Traps)) unreachable();
  if (does(Behaviour.Overflows)) return MAX_RECORD_BYTES_PER_HOP + 4;
  while (does(Behaviour.Hangs)) store<u8>(INPUT, 0);
  for (let i = 0; i < 10_000 && does(Behaviour.Heavy); i++) store<i32>(INPUT, i);

  store<u16>(OUTPUT, HOP_RECORD_BYTES, 2);
  store<i32>(OUTPUT, hop, RECORD_HEADER_BYTES);
  store<u8>(
    OUTPUT + RECORD_HEADER_BYTES + HOP_RECORD_LEVELS_OFFSET + TONE_BIN,
    does(Behaviour.Deaf) ? 0 : 200,
  );
  hop++;
  return RECORD_HEADER_BYTES + HOP_RECORD_BYTES;
}

export function finish(): i32 {
  return 0;
}
