// Follows several peaks at once: joins each frame's peaks to tracks, and confirms and ends the tracks.
import { clamp } from '../fixed';
import { LEVELS } from '../frontend/spectrum';
import { LOGIT_ONE } from '../model/network';
import { hopIndex, unbrokenHops } from '../stream';
import { describeFrame } from './features';
import { framesSeen, rememberFrame, resetHistory } from './history';
import { hearsHum, isHum, listenForMains, NEW_SOUND_LEVELS, resetHum, STEADY_FRAMES } from './hum';
import { forgetCandidates, wheezeLogit } from './model';
import { relateOvertones } from './overtones';
import { findPeaks, MAX_PEAKS, peakBin, peakCount, resetPeaks } from './peaks';
import { extendTrack, startTrack, Track, TRACK_BYTES, TRACKS, TRACKS_END, TrackState } from './track';

/** A confirmed wheeze may fade for this many frames and still be one wheeze. */
const FADE_FRAMES: u32 = 3;
/** How far before its first sure frame a wheeze may be taken to begin. */
const LEAD_FRAMES: u32 = 6;
/** A tentative track that jumps by 12 dB was noise, or the very edge of a tone. */
const ONSET_LEVELS = 24;
const FAINT_LEVELS = 36;
/** 18 dB under a wheeze's loudest lies noise, which would pass for the sake of the frames before. */
const DIED_AWAY_LEVELS = 36;
/** It takes less for a wheeze to go on than to begin. */
const GOES_ON_LOGIT = -2 * LOGIT_ONE;

/** For each of this frame's peaks, the track that it continues, or 0. */
const JOINED = memory.data(4 * MAX_PEAKS, 4);

let nextId: u32 = 0;
let sounding = false;

/** Whether a clear tone sounded in the last frame. A faint wheeze may be rubbing, so it is no sign of contact. */
export function toneNow(): bool {
  return sounding;
}

export function resetWheezes(): void {
  nextId = 0;
  sounding = false;
  resetHistory();
  resetPeaks();
  resetHum();
  memory.fill(TRACKS, 0, TRACKS_END - TRACKS);
}

/** At a gap or the end of the stream. */
export function interruptWheezes(): void {
  for (let at = TRACKS; at < TRACKS_END; at += TRACK_BYTES) {
    const track = changetype<Track>(at);
    track.state = track.state > TrackState.Tentative ? TrackState.Ended : TrackState.Free;
  }
}

/** The track is a wheeze in this frame. */
function hear(track: Track): void {
  if (track.state == TrackState.Tentative) {
    track.state = TrackState.Confirmed;
    track.id = nextId++;
    // A wheeze lasts 100 ms, which is two frames. The model has seen the frame before, if the track has not.
    track.startHop = hopIndex - clamp(hopIndex - track.startHop, 1, LEAD_FRAMES);
  }
  track.endHop = hopIndex;
}

function hasDiedAway(track: Track): bool {
  return <i32>load<u8>(track.bin, LEVELS) <= track.loudestLevel - DIED_AWAY_LEVELS;
}

function follow(track: Track, peak: i32): void {
  const bin = peakBin(peak);
  if (track.state == TrackState.Tentative && <i32>load<u8>(bin, LEVELS) > track.loudestLevel + ONSET_LEVELS) {
    startTrack(track, bin);
  }
  if (!extendTrack(track, bin)) return;
  const faded = track.state == TrackState.Confirmed && hopIndex - track.endHop > 1;
  if (faded && hasDiedAway(track)) return;
  hear(track);
  sounding = true;
}

/** The nearest live track within `reachBins` that has no peak in this frame yet, or 0. */
function nearestTrack(bin: i32, reachBins: i32): usize {
  let nearest: usize = 0;
  for (let at = TRACKS; at < TRACKS_END; at += TRACK_BYTES) {
    const track = changetype<Track>(at);
    if (track.state == TrackState.Free || track.state == TrackState.Ended || track.seenHop == hopIndex) continue;
    const distance = abs(track.bin - bin);
    if (distance > reachBins) continue;
    nearest = at;
    reachBins = distance - 1;
  }
  return nearest;
}

/** Steady peaks claim their tracks before gliding ones may. Returns a bit for each peak left over. */
function joinPeaks(): i32 {
  let unjoined = (1 << peakCount) - 1;
  for (let gliding = 0; gliding < 2; gliding++) {
    for (let peak = 0; peak < peakCount; peak++) {
      if (!(unjoined & (1 << peak))) continue;
      const bin = peakBin(peak);
      const track = nearestTrack(bin, gliding ? 2 + (bin >> 4) : 1);
      store<usize>(4 * peak, track, JOINED);
      if (!track) continue;
      follow(changetype<Track>(track), peak);
      unjoined ^= 1 << peak;
    }
  }
  return unjoined;
}

function hearFaintWheezes(): void {
  for (let peak = 0; peak < peakCount; peak++) {
    const at = load<usize>(4 * peak, JOINED);
    if (!at) continue;
    const track = changetype<Track>(at);
    const likely = wheezeLogit(track) > (track.state == TrackState.Confirmed ? GOES_ON_LOGIT : 0);
    if (likely && !hasDiedAway(track)) hear(track);
  }
}

/** Hum passes for a tone until the mains is known: if faint at a stream's start, or until it has lasted too long. */
function provedHum(track: Track): bool {
  const level = <i32>load<u8>(track.bin, LEVELS);
  const lasting = hopIndex - track.startHop >= <u32>(STEADY_FRAMES / 2);
  const earlyAndFaint = framesSeen <= STEADY_FRAMES + 1 && track.standingSum < FAINT_LEVELS * track.peaks;
  if (!hearsHum() || !(lasting || earlyAndFaint)) return false;
  return level > track.level - NEW_SOUND_LEVELS && isHum(track.bin);
}

export function trackWheezes(): void {
  sounding = false;
  forgetCandidates();
  // Half of the first frame is empty, and its edge would smear the spectrum.
  if (unbrokenHops == 0) return;
  rememberFrame();
  listenForMains();
  describeFrame();
  findPeaks();
  let unjoined = joinPeaks();
  for (let at = TRACKS; at < TRACKS_END; at += TRACK_BYTES) {
    const track = changetype<Track>(at);
    const missed = track.seenHop != hopIndex;
    if (track.state == TrackState.Confirmed) {
      if (missed && provedHum(track)) track.withdrawn = 1;
      if (track.withdrawn || hopIndex - track.endHop > FADE_FRAMES) track.state = TrackState.Ended;
    } else if (track.state == TrackState.Tentative && missed) {
      track.state = TrackState.Free;
    }
    if (track.state == TrackState.Free && unjoined) {
      const peak = ctz(unjoined);
      unjoined &= unjoined - 1;
      startTrack(track, peakBin(peak));
      follow(track, peak);
      store<usize>(4 * peak, at, JOINED);
    }
  }
  hearFaintWheezes();
  relateOvertones();
}
