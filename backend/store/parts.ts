// Splits a request into a small document and its parts. A part is one bulky value, such as a file, stored
// outside the document.
import { randomUUID } from 'node:crypto';
import { outlineKey, shortestFile, writeOutline } from './outline.ts';
import { Placeholder } from './placeholder.ts';
import type { StoredRequest } from './store.ts';

export interface Reference {
  /** Where the value belongs, such as `v.photo` or `outbox.0.html`. The document has `null` there. */
  slot: string;
  key: string;
  hasFiles?: true;
}

export interface RequestDocument extends StoredRequest {
  apart?: Reference[];
}

/** What an adapter writes. */
export interface Split {
  document: RequestDocument;
  /** The JSON of the new parts, by key. */
  parts: Map<string, string>;
  /** The keys of the parts that the request has already, and keeps. */
  kept: string[];
}

/** A place in a request whose value may become a part. */
interface Slot {
  name: string;
  holder: Record<string, unknown>;
  field: string;
}

/** The characters of JSON that a document keeps for its values. Its mails, receipts and secrets get as many again. */
export const documentRoom = 16 * 1024;
/** Short values always stay in the document: the index and the inbox need them, and a reference would be as long. */
const longestAlwaysKept = 200;

function valueSlots({ v }: StoredRequest): Slot[] {
  return Object.keys(v).map((field) => ({ name: `v.${field}`, holder: v, field }));
}

function otherSlots(request: StoredRequest): Slot[] {
  const slotsIn = (prefix: string, holder: object, fields: string[]): Slot[] =>
    fields.map((field) => ({ name: prefix + field, holder: holder as Slot['holder'], field }));
  return [
    ...slotsIn('', request, ['sealedSecrets']),
    ...request.outbox.flatMap(({ mail }, at) => slotsIn(`outbox.${at}.`, mail, ['html', 'text', 'sealed'])),
    ...request.receipts.flatMap((receipt, at) => slotsIn(`receipts.${at}.`, receipt, ['sealedAnswer'])),
  ];
}

/** A text is measured by its length, which saves serialising a whole file. */
function sizeOf(value: unknown): number {
  return (typeof value === 'string' ? value : (JSON.stringify(value) ?? '')).length;
}

export function split(request: StoredRequest): Split {
  const document: RequestDocument = {
    ...request,
    v: { ...request.v },
    outbox: request.outbox.map((queued) => ({ ...queued, mail: { ...queued.mail } })),
    receipts: request.receipts.map((receipt) => ({ ...receipt })),
  };
  const parts = new Map<string, string>();
  const kept: string[] = [];

  function refer({ name, holder, field }: Slot, key: string, hasFiles: boolean): void {
    (document.apart ??= []).push({ slot: name, key, ...(hasFiles && { hasFiles }) });
    holder[field] = null;
  }

  /** Moves every file, then the largest values until the others fit. */
  function moveToParts(slots: Slot[], mayHoldFiles: boolean): void {
    const movable: { slot: Slot; value: unknown; size: number }[] = [];
    for (const slot of slots) {
      const value = slot.holder[slot.field];
      if (value instanceof Placeholder) {
        kept.push(value.key);
        refer(slot, value.key, value.hasFiles);
      } else {
        const size = sizeOf(value);
        if (size > longestAlwaysKept) movable.push({ slot, value, size });
      }
    }
    let room = documentRoom;
    for (const { slot, value, size } of movable.sort((a, b) => a.size - b.size)) {
      const key = randomUUID();
      const outline = mayHoldFiles && size >= shortestFile ? writeOutline(value, key) : undefined;
      if (!outline && (room -= size) >= 0) continue;
      parts.set(key, JSON.stringify(value));
      if (outline) parts.set(outlineKey(key), outline);
      refer(slot, key, outline !== undefined);
    }
  }

  moveToParts(valueSlots(document), true);
  moveToParts(otherSlots(document), false);
  return { document, parts, kept };
}

/** Puts a placeholder where each part belongs. It changes the document, which must have just been read. */
export function withPlaceholders(document: RequestDocument): StoredRequest {
  if (!document.apart) return document;
  const { apart, ...request } = document;
  const references = new Map(apart.map((reference) => [reference.slot, reference]));
  for (const { name, holder, field } of [...valueSlots(request), ...otherSlots(request)]) {
    const reference = references.get(name);
    if (reference) holder[field] = new Placeholder(reference.key, reference.hasFiles ?? false);
  }
  return request;
}

/** The keys of all the parts that a document needs. */
export function keysIn(document: Pick<RequestDocument, 'apart'> | undefined): string[] {
  return (document?.apart ?? []).flatMap(({ key, hasFiles }) => (hasFiles ? [key, outlineKey(key)] : key));
}

/** The keys of the parts that `stored` needs and `next` does not. */
export function droppedKeys(stored: Pick<RequestDocument, 'apart'> | undefined, next?: RequestDocument): string[] {
  const needed = new Set(keysIn(next));
  return keysIn(stored).filter((key) => !needed.has(key));
}

/** A placeholder from another request, or from an older revision, would be saved as a reference to nothing. */
export function requireOwnPlaceholders(
  { document, kept }: Split,
  stored: Pick<RequestDocument, 'apart'> | undefined,
): void {
  const owned = new Set(keysIn(stored));
  if (kept.every((key) => owned.has(key))) return;
  throw new Error(`Request ${document.id.slice(0, 8)} was given a placeholder for a value that it does not hold.`);
}
