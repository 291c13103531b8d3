// One line of progress on standard error, redrawn in place. A pipe or a log gets none of it.

const ERASE_LINE = '\r\x1b[K';
const BAR_CELLS = 24;

export function showStatus(text: string): void {
  const { isTTY, columns } = process.stderr;
  if (isTTY) process.stderr.write(ERASE_LINE + text.slice(0, (columns || 80) - 1));
}

export function clearStatus(): void {
  showStatus('');
}

export function showProgress(label: string, share: number): void {
  const bar = '#'.repeat(Math.round(BAR_CELLS * share)).padEnd(BAR_CELLS, '.');
  showStatus(`[${bar}] ${(100 * share).toFixed(0).padStart(3)} %  ${label}`);
}
