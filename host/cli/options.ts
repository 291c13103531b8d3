// Argument parsers and output conventions that commands share.
import { InvalidArgumentError, Option } from 'commander';

export function numberBetween(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (!(value >= min && value <= max))
      throw new InvalidArgumentError(`Give a number from ${min} to ${max}.`);
    return value;
  };
}

export function integerBetween(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = numberBetween(min, max)(text);
    if (!Number.isInteger(value)) throw new InvalidArgumentError('Give a whole number.');
    return value;
  };
}

export function jsonOption(): Option {
  return new Option('--json', 'print one JSON document');
}

export function forceOption(): Option {
  return new Option('--force', 'replace output files that exist');
}

export function soundSpeedOption(): Option {
  return new Option('--sound-speed <m/s>', 'speed of sound in the lung (default: 30)').argParser(
    numberBetween(1, 2000),
  );
}

/** For `addHelpText('after', …)`. */
export function examples(...lines: string[]): string {
  return `\nExample${lines.length > 1 ? 's' : ''}:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

export function printJson(document: unknown): void {
  console.log(JSON.stringify(document, null, 2));
}

export function warn(message: string): void {
  console.error(`warning: ${message}`);
}
