// Builds WAV files byte by byte, for the forms that no well-behaved writer produces.

export function chunk(id: string, body: Uint8Array, statedBytes = body.length): Buffer {
  const header = Buffer.alloc(8, id, 'latin1');
  header.writeUInt32LE(statedBytes, 4);
  return Buffer.concat([header, body, Buffer.alloc(body.length % 2)]);
}

export function formatChunk({ tag = 1, channels = 2, rateHz = 10_000, bits = 16, blockAlign = 0 } = {}) {
  const body = Buffer.alloc(16);
  body.writeUInt16LE(tag, 0);
  body.writeUInt16LE(channels, 2);
  body.writeUInt32LE(rateHz, 4);
  body.writeUInt32LE((rateHz * channels * bits) / 8, 8);
  body.writeUInt16LE(blockAlign || (channels * bits) / 8, 12);
  body.writeUInt16LE(bits, 14);
  return chunk('fmt ', body);
}

export function riff(...chunks: Buffer[]): Buffer {
  return chunk('RIFF', Buffer.concat([Buffer.from('WAVE'), ...chunks]));
}

export function floatWav(channels: ArrayLike<number>[], rateHz = 10_000): Buffer {
  const count = channels.length;
  const samples = new Float32Array(count * channels[0].length).map(
    (_, i) => channels[i % count][Math.floor(i / count)],
  );
  return riff(
    formatChunk({ tag: 3, channels: count, rateHz, bits: 32 }),
    chunk('data', Buffer.from(samples.buffer)),
  );
}
