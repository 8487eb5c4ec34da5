// What the inbox keeps for Back, a reload and "Next request". It is in sessionStorage, since a portal's address is not
// ours, and a search is often a person's name. Like drafts, it ends with the tab, and when `logout_on_idle` strikes.
import type { Api } from '../../session/api.ts';
import { PREFIX, tryStorage } from '../../step/drafts.ts';
import type { SavedRun } from './bulk/run.ts';
import type { Place } from './place.ts';

export interface Kept {
  /** Whose it is. Nothing of it shows before the backend has named the same person. */
  viewer: string;
  /** Of the page that holds the inbox. */
  url: string;
  place: Place;
  /** The ids of the rows, from the top. */
  order: string[];
  /** The keys of the selected rows. */
  selected: string[];
  /** How far the page was scrolled when a request's link was followed. */
  leftAt?: number;
  run?: SavedRun;
}

export interface LiveInbox {
  element: HTMLElement;
  focus(): void;
  /** Reads again the kept results, which a request's own page may have amended. */
  amend(): void;
}

const keyOf = ({ root }: Api): string => `${PREFIX}inbox:${root.href}`;

export function readKept(api: Api): Kept | undefined {
  return tryStorage((storage) => JSON.parse(storage.getItem(keyOf(api))!) as Kept | null) ?? undefined;
}

export function keep(api: Api, kept: Kept): void {
  tryStorage((storage) => storage.setItem(keyOf(api), JSON.stringify(kept)));
}

/** The inboxes that are in this page, by their API's root. */
export const liveInboxes = new Map<string, LiveInbox>();
