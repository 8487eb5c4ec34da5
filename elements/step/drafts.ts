// What outlives a reload or a trip to the sign-in page. It is in sessionStorage, so it ends with the tab.
import type { Attr, Values } from '../model/attr.ts';
import { asList } from '../model/check.ts';
import { declaredColumns } from '../model/declarations.ts';
import { holds, isFile, isPassword } from '../model/ui-type.ts';
import { isRecord } from '../model/values.ts';
import type { Target } from '../session/form-setup.ts';
import type { Session } from '../session/session.ts';
import type { Memory } from './memory.ts';

/** A step that the element has gone to by itself. */
export interface LaterTarget extends Target {
  /** Lost in a reload. */
  memory?: Memory;
  /** The steps that have just submitted themselves, one after the other. None does so twice. */
  unattended?: string[];
}

export interface Draft {
  /** The later browser step that the person had reached. */
  target?: LaterTarget;
  /** The person was offered to sign in. */
  signingIn?: boolean;
  idempotencyKey?: string;
  /** `over` is the hash of the value that the input was typed over. */
  inputs?: [name: string, input: unknown, over?: number][];
  /** A hash of each value that the form opened with. */
  basis?: number[];
  /** An opaque id of who was signed in. */
  viewer?: string;
  /** How many decisions the request had. */
  turn?: number;
  /** In place of all the rest, once the form is sent. */
  sent?: Sent;
}

/** All that is kept of an outcome: no value, and no word of the answer, which may hold a password. */
export interface Sent {
  /** In milliseconds since 1970. */
  at: number;
  viewer?: string;
  statusUrl?: string;
}

export const PREFIX = 'comptex-draft:';

/** The keys in use in this page: two steps of the same name must not share one. */
const taken = new Set<string>();

/** A browser may refuse storage, or have none left. The form then works without. */
export function tryStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

export class DraftSlot {
  readonly #key: string;

  constructor(identity: string) {
    let rank = 0;
    while (taken.has(`${PREFIX}${rank}:${identity}`)) rank++;
    taken.add((this.#key = `${PREFIX}${rank}:${identity}`));
  }

  read(): Draft {
    return tryStorage((storage) => JSON.parse(storage.getItem(this.#key)!)) ?? {};
  }

  write(draft: Draft | undefined): void {
    tryStorage((storage) =>
      draft ? storage.setItem(this.#key, JSON.stringify(draft)) : storage.removeItem(this.#key),
    );
  }

  release(): void {
    taken.delete(this.#key);
  }
}

/** Of the value that the form opened with. A file is long, so its start stands for it. */
function hashOf({ setup }: Session, name: string, length = 5000): number {
  const text = JSON.stringify([name, setup.opened[name]]).slice(0, length);
  return [...text].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) | 0, 0);
}

function basisOf(session: Session): number[] {
  return Object.keys(session.setup.opened).map((name) => hashOf(session, name, 200));
}

/** Its declarations that are of that kind, or have such items or columns, in any branch. */
function holders({ form }: Session, name: string, isOfKind: (attr: Attr) => boolean): Attr[] {
  const { plan } = form;
  const patched = plan.attrs.get(name)?.parents.length
    ? [...plan.entries.values()].map((entries) => entries.get(name)?.attr)
    : [];
  return [plan.attrs.get(name)?.base, ...patched].filter((attr): attr is Attr =>
    Boolean(attr && holds(attr, isOfKind)),
  );
}

export function mayHold(session: Session, name: string, isOfKind: (attr: Attr) => boolean): boolean {
  return holders(session, name, isOfKind).length > 0;
}

const isSecret = (attr: Attr): boolean => isPassword(attr) || isFile(attr);

export function isSensitive(session: Session, name: string): boolean {
  return mayHold(session, name, isSecret);
}

/** Where a file is among those that the step opened with, and its size. */
type Note = { at: number; size: number };

/** `stored` has what the step opened with in the same place, for every row. */
type SecretChange = (secret: string | Note, stored: (string | undefined)[]) => unknown;

function changeSecrets(attr: Attr, input: unknown, stored: unknown[], change: SecretChange): unknown {
  const { items } = attr;
  if (!input || !holds(attr, isSecret)) return input;
  if (!items) return change(input as string, stored as string[]);
  const rows = stored.flat() as (Values | undefined)[];
  return asList(input).map((item) => {
    if (!items.properties) return changeSecrets(items, item, rows, change);
    const row = { ...(item as Values) };
    for (const [name, column] of declaredColumns(items.properties)) {
      row[name] = changeSecrets(
        column,
        row[name],
        rows.map((one) => one?.[name]),
        change,
      );
    }
    return row;
  });
}

function withSecrets(session: Session, name: string, input: unknown, change: SecretChange): unknown {
  for (const attr of holders(session, name, isSecret))
    input = changeSecrets(attr, input, [session.setup.opened[name]], change);
  return input;
}

/**
 * A file that the step opened with leaves a note. Any other file, or a password, leaves null: a file's field then
 * says that it was not kept.
 */
const toNote: SecretChange = (secret, stored) =>
  isRecord(secret) ? secret : stored.includes(secret) ? { at: stored.indexOf(secret), size: secret.length } : null;

const fromNote: SecretChange = (note, stored) =>
  isRecord(note) ? (stored[note.at]?.length === note.size ? stored[note.at] : null) : note;

export function draftOf(session: Session): Pick<Draft, 'inputs' | 'basis' | 'viewer' | 'turn'> {
  return {
    inputs: [...session.form.edits].map(([name, { input }]) => [
      name,
      withSecrets(session, name, input, toNote),
      hashOf(session, name),
    ]),
    basis: basisOf(session),
    viewer: session.setup.viewer,
    turn: session.setup.turn,
  };
}

/** A draft never covers a value that is newer than it. Answers the key of the message that says what was dropped. */
export function restoreDraft(session: Session, { inputs = [], basis = [], viewer, turn }: Draft): string | undefined {
  // Another user is not told of it either.
  if (!inputs.length || (viewer && viewer !== session.setup.viewer)) return;
  if (turn && turn !== session.setup.turn) return 'draftOutdated';
  // The form is most likely about someone else.
  const now = new Set(basisOf(session));
  if (basis.filter((hash) => now.has(hash)).length < basis.length / 2) return 'draftDropped';
  let dropped;
  for (const [name, input, over] of inputs) {
    // What the step opened with, or an earlier step passed on, stays in place of a file that was not kept.
    if (isSensitive(session, name) && (session.form.edits.has(name) || (input === null && session.setup.opened[name])))
      continue;
    if (!over || over === hashOf(session, name)) session.fill(name, withSecrets(session, name, input, fromNote));
    // The newer value may be this very input, whose answer was lost.
    else if (input !== session.setup.opened[name]) dropped = 'draftDropped';
  }
  return dropped;
}
