// Time and peak memory of the whole `auscult analyze` process, from a 15 s file to an hour.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { toCount } from '../host/audio/blocks.js';
import { WavWriter } from '../host/audio/wav-writer.js';
import { formatTable } from '../host/cli/table.js';
import { PACKAGE_ROOT } from '../host/paths.js';
import { synthesizePatient } from '../host/synth/patient.js';

const LOOP_S = 15;
const CASES = [
  { seconds: 15, rateHz: 10_000, runs: 9 },
  { seconds: 15, rateHz: 48_000, runs: 9 },
  { seconds: 600, rateHz: 10_000, runs: 3 },
  { seconds: 600, rateHz: 8000, runs: 3 },
  { seconds: 600, rateHz: 44_100, runs: 3 },
  { seconds: 600, rateHz: 48_000, runs: 3 },
  { seconds: 3600, rateHz: 10_000, runs: 1 },
  { seconds: 3600, rateHz: 48_000, runs: 1 },
];
const REPORT_USAGE =
  'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';

interface Cost {
  wallS: number;
  cpuS: number;
  peakMB: number;
}

function writeRecording(path: string, seconds: number, sampleRateHz: number): void {
  const { force, mic } = synthesizePatient({
    seconds: LOOP_S,
    sampleRateHz,
    wheezes: [{ frequencyHz: 300, depthCm: 5, harmonics: [0.3] }],
  });
  const loop = new Int16Array(2 * mic.length).map((_, i) => toCount((i % 2 ? mic : force)[i >> 1]));
  const wav = new WavWriter(path, { sampleRateHz, channelCount: 2, force: true });
  for (let written = 0; written < seconds; written += LOOP_S) wav.write(loop);
  wav.close();
}

function measure(path: string): Cost {
  const command = [process.execPath, '--import', REPORT_USAGE, join(PACKAGE_ROOT, 'dist/cli/main.js')];
  const startMs = performance.now();
  // Through a shell that forks: a direct child would inherit this process's peak memory.
  const { status, stderr } = spawnSync(
    'sh',
    ['-c', '"$@"; exit', 'sh', ...command, 'analyze', path, '--json'],
    {
      stdio: ['ignore', 'ignore', 'pipe'],
      encoding: 'utf8',
    },
  );
  const wallS = (performance.now() - startMs) / 1000;
  if (status !== 0) throw new Error(stderr);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr) as NodeJS.ResourceUsage;
  return { wallS, cpuS: (userCPUTime + systemCPUTime) / 1e6, peakMB: (maxRSS * 1024) / 1e6 };
}

const folder = mkdtempSync(join(tmpdir(), 'auscult-bench-'));
try {
  const rows = CASES.map(({ seconds, rateHz, runs }) => {
    const path = join(folder, 'patient.wav');
    writeRecording(path, seconds, rateHz);
    const costs = Array.from({ length: runs }, () => measure(path)).sort((a, b) => a.wallS - b.wallS);
    const { wallS, cpuS, peakMB } = costs[runs >> 1];
    return [
      `${seconds}`,
      `${rateHz}`,
      wallS.toFixed(2),
      cpuS.toFixed(2),
      (seconds / wallS).toFixed(0),
      peakMB.toFixed(0),
    ];
  });
  console.log(
    `Two channels of a simulated wheezing patient, median run; ${cpus()[0].model}, Node ${process.version}\n`,
  );
  console.log(formatTable(['audio, s', 'rate, Hz', 'wall, s', 'CPU, s', '× real time', 'peak, MB'], rows));
} finally {
  rmSync(folder, { recursive: true });
}
