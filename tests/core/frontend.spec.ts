// Filter, FFT, levels and peak frequency against closed forms and a plain DFT.
import { forceBits, micBits, prepareFft, transformFrame } from '../../assembly/frontend/fft';
import { filterHop, FORCE_FRAME, FRAME_POINTS, MIC_FRAME } from '../../assembly/frontend/filter';
import { forceIm, forceRe, LEVELS, micIm, micRe, readBin } from '../../assembly/frontend/spectrum';
import { BIN_COUNT, FULL_SCALE_LEVEL, HOP_SAMPLES } from '../../assembly/generated/contract';
import { config, endHop, INPUT, resetStream } from '../../assembly/stream';
import { peakMilliHz } from '../../assembly/wheezes/peaks';
import { logUniform, playTone, uniform, writeTone } from './support';

const BIN_HZ = 10000.0 / 1024;

function windowed(frame: usize, n: i32): f64 {
  return <f64>load<i32>(frame + 4 * n) * (0.5 - 0.5 * Math.cos((2 * Math.PI * n) / FRAME_POINTS));
}

function gainDb(hz: f64): f64 {
  resetStream();
  playTone(4, hz, 0, 20000);
  let power = 0.0;
  for (let n = 0; n < FRAME_POINTS; n++) power += Math.pow(windowed(MIC_FRAME, n) / 16 / 20000, 2);
  return 10 * Math.log10(power / FRAME_POINTS / (3.0 / 16));
}

/** Each section is (1 - 1/z) / (1 - (15/16)/z) at 5 kHz. */
function highPassDb(hz: f64): f64 {
  const cosine = Math.cos((2 * Math.PI * hz) / 5000);
  const pole = 15.0 / 16;
  return 20 * Math.log10((2 - 2 * cosine) / (1 + pole * pole - 2 * pole * cosine));
}

/** One channel of the transform against the plain DFT of its frame. */
function signalToErrorDb(frame: usize): f64 {
  const isMic = frame == MIC_FRAME;
  const scale = Math.pow(2, 14 - (isMic ? micBits : forceBits));
  const points = new Float64Array(FRAME_POINTS);
  for (let n = 0; n < FRAME_POINTS; n++) points[n] = windowed(frame, n) * scale;
  let signal = 0.0;
  let error = 0.0;
  for (let bin = 8; bin < BIN_COUNT; bin++) {
    let re = 0.0;
    let im = 0.0;
    for (let n = 0; n < FRAME_POINTS; n++) {
      re += points[n] * Math.cos((2 * Math.PI * bin * n) / FRAME_POINTS);
      im -= points[n] * Math.sin((2 * Math.PI * bin * n) / FRAME_POINTS);
    }
    readBin(bin);
    signal += re * re + im * im;
    error += Math.pow(re - (isMic ? micRe : forceRe), 2) + Math.pow(im - (isMic ? micIm : forceIm), 2);
  }
  return 10 * Math.log10(signal / error);
}

/** With `railed`, every sample is at one extreme or the other. */
function playNoise(forceCounts: f64, micCounts: f64, railed: bool): void {
  resetStream();
  for (let hop = 0; hop < 2; hop++) {
    for (let i = 0; i < 2 * HOP_SAMPLES; i++) {
      const draw = uniform(-1, 1);
      store<i16>(INPUT + 2 * i, <i16>((railed ? Math.sign(draw) : draw) * (i & 1 ? micCounts : forceCounts)));
    }
    filterHop();
    endHop();
  }
  transformFrame();
}

beforeEach(() => {
  prepareFft();
  resetStream();
  config().sampleRateMilliHz = 10_000_000;
});

describe('the filter', () => {
  it('is its two high-pass poles within 0.15 dB up to 2 kHz', () => {
    for (let hz = 40.0; hz <= 2000; hz *= 1.383) expect(abs(gainDb(hz) - highPassDb(hz))).toBeLessThan(0.15);
  });

  it('keeps aliases under 1.4 kHz down by 49 dB', () => {
    for (let hz = 3600.0; hz < 4950; hz += 70) expect(gainDb(hz)).toBeLessThan(-49);
  });

  it('turns a DC offset into silence from the first sample', () => {
    writeTone(0, 0, 0, 0, -21000);
    filterHop();
    let largest = 0;
    for (let n = 0; n < FRAME_POINTS; n++) largest = max(largest, abs(load<i32>(MIC_FRAME + 4 * n)));
    expect(largest).toBe(0);
  });
});

describe('the FFT', () => {
  it('is within 60 dB of a plain DFT in each channel, whatever their levels', () => {
    for (let trial = 0; trial < 12; trial++) {
      playNoise(logUniform(8, 32767), logUniform(8, 32767), false);
      expect(signalToErrorDb(MIC_FRAME)).toBeGreaterThan(60);
      expect(signalToErrorDb(FORCE_FRAME)).toBeGreaterThan(60);
    }
  });

  it('does not overflow on full-scale noise or tones', () => {
    playNoise(32767, 32767, true);
    expect(signalToErrorDb(MIC_FRAME)).toBeGreaterThan(60);
    for (let trial = 0; trial < 8; trial++) {
      // Just under a power of two after the filter's gain, where the block is fullest.
      playTone(3, uniform(300, 1900), 30500, 30500, uniform(0, 2 * Math.PI));
      expect(signalToErrorDb(MIC_FRAME)).toBeGreaterThan(60);
      expect(signalToErrorDb(FORCE_FRAME)).toBeGreaterThan(60);
    }
  });
});

describe('a tone', () => {
  it('has its level within half a decibel', () => {
    for (let trial = 0; trial < 30; trial++) {
      const bin = <i32>uniform(40, 200);
      const counts = logUniform(20, 32767);
      playTone(4, bin * BIN_HZ, 9000, counts);
      const expected = FULL_SCALE_LEVEL + 12 * Math.log2(counts / 32768);
      expect(abs(<f64>load<u8>(LEVELS + bin) - expected)).toBeLessThan(1);
    }
  });

  it('has its frequency within 0.02 Hz between bins', () => {
    for (let trial = 0; trial < 30; trial++) {
      const hz = uniform(100, 1900);
      playTone(4, hz, 9000, 3000);
      expect(abs(<f64>peakMilliHz(<i32>Math.round(hz / BIN_HZ)) / 1000 - hz)).toBeLessThan(0.02);
    }
  });
});
