import { CORE_ABI_VERSION } from './generated/contract';

export function abiVersion(): i32 {
  return CORE_ABI_VERSION;
}
