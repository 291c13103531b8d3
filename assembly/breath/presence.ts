// Whether any breath is heard, regular or not: each new one lifts the envelope out of a dip.
import { endHop, envelopeAt, firstHop } from './envelope';

/** The envelope must climb twice this, 5.5 dB. Noise and the remains of heartbeats stay within it. */
const SLACK_Q4 = 88;

/** Hops listened to since the envelope last climbed. */
export let silentHops = 0;
export let breathNow = false;
let smoothQ4 = 0;
/** Dragged along by the envelope, with slack either way. */
let followerQ4 = 0;

export function resetPresence(): void {
  silentHops = 0;
  breathNow = false;
}

export function listenForBreath(): void {
  const levelQ4 = envelopeAt(endHop - 1) << 4;
  if (endHop == firstHop + 1) {
    smoothQ4 = levelQ4;
    followerQ4 = i32.MAX_VALUE;
  }
  smoothQ4 += (levelQ4 - smoothQ4) >> 1;
  followerQ4 = min(followerQ4, smoothQ4 + SLACK_Q4);
  silentHops++;
  breathNow = followerQ4 < smoothQ4 - SLACK_Q4;
  if (breathNow) {
    followerQ4 = smoothQ4 - SLACK_Q4;
    silentHops = 0;
  }
}
