// The text console, which shares the link.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { openRawLink, plainFrame } from './raw-link.js';
import { startBoard } from './support.js';

test('lines are echoed, edited and run', async (t) => {
  const { send, until, heard } = await openRawLink(t, (await startBoard(t, { serial: 'BENCH-7' })).port);
  const answer = async (typed: string, expected: RegExp) => {
    heard.text = '';
    send(typed);
    await until(() => expected.test(heard.text));
  };
  await answer('inx\x7ffo\r\n', /serial +BENCH-7\r\n[^>]*>$/);
  await answer('rubbish\x03settings();\n', /sound speed +30\.000 m\/s/);
  heard.text = '';
  send('\x03');
  await until(() => heard.text.endsWith('\b>'));
  await answer('help\r', /status.*\r\n.*\r\nreboot/);
  await answer('information\n', /Unknown command/);
  await answer(`${'x'.repeat(500)}\n`, /too long/);
  await answer('reboot\n', /entry 0x/);
  await answer('status\n', /true rate +10000\.000 Hz/);
});

test('Ctrl-C stops a stream that its host has left, and other text does not', async (t) => {
  const { ask, send, until, heard } = await openRawLink(t, (await startBoard(t, { speed: 1 })).port);
  const count = (message: string) => heard.frames.filter((frame) => frame.message === message).length;
  await ask(plainFrame('start', 1, new Uint8Array(12)));
  await until(() => count('samples') > 4);
  send('reboot\n\x03 in the middle of noise');
  await setTimeout(300);
  assert.equal((await ask(plainFrame('setSettings', 2, new Uint8Array(8)))).result, 'busy');
  await setTimeout(300);
  send('\x03');
  await until(() => count('ended') === 1 && heard.text.endsWith('\r\n\b>'));
});
