// The `--channels` option of commands that read a recording.
import { InvalidArgumentError, Option } from 'commander';

function parseChannels(text: string): number[] {
  const channels = text.split(',').map(Number);
  if (!/^\s*[1-9]\d*\s*(,\s*[1-9]\d*\s*)?$/.test(text) || channels[0] === channels[1]) {
    throw new InvalidArgumentError(
      'Give two different channels, as in 2,1, or a single one. The first is 1.',
    );
  }
  return channels;
}

export function channelsOption(): Option {
  return new Option(
    '--channels <force,mic>',
    'the channels of force and microphone, or a single one (default: 1,2)',
  ).argParser(parseChannels);
}
