// Progress over a list of files, on standard error: one changing line in a terminal, else a line a file.
import { printable } from '../files/input.js';

const REDRAW_MS = 200;

export class BatchProgress {
  private label = '';
  private started = 0;
  private drawnAtMs = performance.now();

  constructor(private readonly total: number) {}

  start(file: string): void {
    this.started++;
    this.label = (this.total > 1 ? `[${this.started}/${this.total}] ` : '') + printable(file);
    if (this.total > 1 && !process.stderr.isTTY) console.error(this.label);
  }

  update(doneS: number, totalS: number | null): void {
    if (!process.stderr.isTTY || performance.now() - this.drawnAtMs < REDRAW_MS) return;
    this.drawnAtMs = performance.now();
    const done = totalS ? `${Math.min(100, Math.floor((100 * doneS) / totalS))} %` : `${doneS.toFixed(0)} s`;
    const room = (process.stderr.columns || 80) - done.length - 3;
    process.stderr.write(`\r${this.label.slice(0, room)}  ${done}\x1b[K`);
  }

  /** Call it before printing anything else. */
  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }
}
