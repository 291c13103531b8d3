// Where the user is, kept in the address so that a reload comes back to it. It never holds a patient's name.
import { signal } from '@preact/signals';

export interface Route {
  view: string;
  exam?: string;
  site?: string;
  file?: string;
  tab?: string;
  /** The examination to compare with. */
  other?: string;
}

function current(): Route {
  const [view, query] = location.hash.slice(1).split('?');
  return { ...Object.fromEntries(new URLSearchParams(query)), view: view || 'live' };
}

export const route = signal(current());
addEventListener('hashchange', () => (route.value = current()));

/** The open examination stays open, unless `to` names another. */
export function link(to: Route): string {
  const { view, ...rest } = { exam: route.value.exam, ...to };
  const query = new URLSearchParams(
    Object.entries(rest).filter(([, value]) => value !== undefined) as string[][],
  );
  return `#${view}?${query}`.replace(/\?$/, '');
}

export function go(to: Route): void {
  location.hash = link(to);
  // The hashchange event comes later, perhaps after the next key.
  route.value = current();
}
