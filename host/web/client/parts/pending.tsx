// What stands in for data that has not arrived.
import type { VNode } from 'preact';
import type { Loaded } from '../api.js';

export function Pending({ loaded }: { loaded: Loaded<unknown> }): VNode {
  return loaded.error ? (
    <p class="notice warning" role="alert">
      {loaded.error}
    </p>
  ) : (
    <p class="quiet" role="status">
      Working…
    </p>
  );
}
