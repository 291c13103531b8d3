// Follows several peaks at once: joins each frame's peaks to tracks, and confirms and ends the tracks.
import { LEVELS } from '../frontend/spectrum';
import { hopIndex, unbrokenHops } from '../stream';
import { relateOvertones } from './overtones';
import { rememberFrame, resetHistory } from './history';
import { isHum, listenForMains, NEW_SOUND_LEVELS, resetHum, STEADY_FRAMES } from './hum';
import { findPeaks, peakBin, peakCount, resetPeaks } from './peaks';
import { extendTrack, startTrack, Track, TRACK_BYTES, TRACKS, TRACKS_END, TrackState } from './track';

/** A confirmed wheeze may fade for this many frames and still be one wheeze. */
const FADE_FRAMES: u32 = 3;
/** How far before its first sure frame a wheeze may be taken to begin. */
const LEAD_FRAMES: u32 = 6;
/** A tentative track that jumps by 12 dB was noise, or the very edge of a tone. */
const ONSET_LEVELS = 24;

let nextId: u32 = 0;
let sounding = false;

/** Whether a confirmed wheeze sounded in the last frame. */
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

function follow(track: Track, peak: i32): void {
  const bin = peakBin(peak);
  if (track.state == TrackState.Tentative && <i32>load<u8>(bin, LEVELS) > track.loudestLevel + ONSET_LEVELS) {
    startTrack(track, bin);
  }
  if (!extendTrack(track, bin)) return;
  if (track.state == TrackState.Tentative) {
    track.state = TrackState.Confirmed;
    track.id = nextId++;
    if (hopIndex - track.startHop > LEAD_FRAMES) track.startHop = hopIndex - LEAD_FRAMES;
  }
  track.endHop = hopIndex;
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
      if (!track) continue;
      follow(changetype<Track>(track), peak);
      unjoined ^= 1 << peak;
    }
  }
  return unjoined;
}

/** Hum that sets in later passes for a tone, until it has lasted too long for one. */
function provedHum(track: Track): bool {
  const level = <i32>load<u8>(track.bin, LEVELS);
  return (
    hopIndex - track.startHop >= <u32>(STEADY_FRAMES / 2) && level > track.level - NEW_SOUND_LEVELS && isHum(track.bin)
  );
}

export function trackWheezes(): void {
  sounding = false;
  // Half of the first frame is empty, and its edge would smear the spectrum.
  if (unbrokenHops == 0) return;
  rememberFrame();
  listenForMains();
  findPeaks();
  let unjoined = joinPeaks();
  for (let at = TRACKS; at < TRACKS_END; at += TRACK_BYTES) {
    const track = changetype<Track>(at);
    const missed = track.seenHop != hopIndex;
    if (track.state == TrackState.Confirmed) {
      sounding = true;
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
    }
  }
  relateOvertones();
}
