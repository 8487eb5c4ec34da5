// Edits stay in this browser, each under the example or the link that it started from.
import { isRecord, readSources, type Sources } from '../source/setup.ts';

export interface Draft {
  sources: Sources;
  /** The last texts that made a form. */
  good?: Sources;
}

const PREFIX = 'comptex-playground:';

/** What the browser refused to store lasts as long as the page. */
const unsaved = new Map<string, unknown>();

export function recall(key: string): unknown {
  if (unsaved.has(key)) return unsaved.get(key);
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}

/** `undefined` forgets. Answers whether it will outlast the page. */
export function remember(key: string, value: unknown): boolean {
  try {
    if (value === undefined) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, JSON.stringify(value));
    unsaved.delete(key);
    return true;
  } catch {
    unsaved.set(key, value);
    return false;
  }
}

export function recallDraft(fragment: string): Draft | undefined {
  const draft = recall(fragment);
  if (!isRecord(draft)) return undefined;
  const sources = readSources(draft.sources);
  return sources && { sources, good: readSources(draft.good) };
}
