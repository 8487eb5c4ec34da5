// What keeps a row from being imported twice: its values are its idempotency key.
import type { SubmitAnswer, Values } from '../../../elements/model/index.ts';
import type { StoredRequest } from '../../store/store.ts';
import { createAttempt, type Attempt } from '../../workflow/attempt.ts';
import type { Site } from '../../workflow/site.ts';
import { only, without } from '../../values.ts';
import type { Visit } from '../../workflow/visit.ts';

/** What makes two rows the same. Keys are stored for ever: a change to how they are made would import old rows again. */
export interface RowIdentity {
  /** The attrs whose value is not from the file. They do not tell one row from another. */
  common: string[];
  /** Rows that were imported under another label, or none, count as new. */
  again?: string;
}

/** A row that was sent before. */
export interface Earlier {
  /** As it is now. */
  request: StoredRequest;
  /** What its first submit answered. */
  answer: SubmitAnswer;
  /** How many times the row has been sent, this one included. */
  tries: number;
  /** It came from this caller, or had the very same values. */
  isOwn: boolean;
  /** The common values that it was not sent with. Undefined when some may differ, and its record does not tell which. */
  newCommon?: string[];
  /** It dates from when a blank cell got no default. */
  isLegacy: boolean;
}

export interface RowTry {
  attempt: Attempt;
  findEarlier(): Promise<Earlier | undefined>;
}

/** Gives a row's first try, then the one that each sending again makes. Each has a key and a request of its own. */
export type RowTries = (index: number) => RowTry;

/** Among a record's marks, it says that there is one for each common value. */
const marksEachValue = 'common';

/** Tells an answer that comes from a receipt from one that the hooks have just given. */
export function isKeptAnswer(answer: SubmitAnswer): boolean {
  return 'importMarks' in answer;
}

/** It ended without doing what it asked for, so its row may be sent again. */
export function hasFailed({ status }: StoredRequest): boolean {
  return status !== 'pending' && status !== 'finished';
}

const inOrder = (values: Values): unknown => Object.entries(values).sort(([a], [b]) => (a < b ? -1 : 1));

export function rowTries(site: Site, { caller, step }: Visit, values: Values, identity: RowIdentity): RowTries {
  const { keys, store } = site;
  // Under ACLs the key leaves the sender out, so that a colleague's repeat is seen. On an open step, that would let a
  // stranger block a row by sending it first.
  const sender = { ...caller, query: {}, user: step.acls ? undefined : caller.user };
  const rowKey = keys.digest('import', identity.again ?? '', inOrder(without(values, identity.common)));
  // With other common values, a colleague's row may be in a department that this caller has no right on.
  const senderMark = keys.digest('sender', caller.user?.id);
  const valuesMark = keys.digest('values', inOrder(values), inOrder(caller.query));
  const commonMarks = (): [string, string][] =>
    Object.entries(only(values, identity.common)).map((entry) => [entry[0], keys.digest('common', ...entry)]);

  function compared(marks: string[]): Pick<Earlier, 'isOwn' | 'newCommon' | 'isLegacy'> {
    const isLegacy = !marks.includes(marksEachValue);
    const isSame = marks.includes(valuesMark);
    const newCommon = isSame ? [] : commonMarks().flatMap(([name, mark]) => (marks.includes(mark) ? [] : name));
    // A value that was taken away has no name among the new ones.
    const lacksOne = marks.length - marks.indexOf(marksEachValue) - 1 > commonMarks().length;
    const isUnclear = isLegacy ? newCommon.length > 0 : lacksOne;
    return {
      // Callers who are not signed in cannot be told apart.
      isOwn: Boolean(caller.user) && (isSame || marks.includes(senderMark)),
      newCommon: isUnclear ? undefined : newCommon,
      isLegacy,
    };
  }

  return (index) => {
    const tryKey = index === 0 ? rowKey : keys.digest('import again', rowKey, index);
    const plain = createAttempt(site, sender, { stepName: step.name }, {}, tryKey);
    const { requestId, key } = plain;

    function receipt(answer: SubmitAnswer): ReturnType<Attempt['receipt']> {
      const importMarks = [senderMark, valuesMark, marksEachValue, ...commonMarks().map(([, mark]) => mark)];
      return plain.receipt({ ...answer, importMarks });
    }

    async function findEarlier(): Promise<Earlier | undefined> {
      const request = await store.peek(requestId);
      const kept = request?.receipts.find((one) => one.key === key);
      if (!request || !kept) return undefined;
      const sealed = await store.whole(requestId, kept.sealedAnswer);
      const { importMarks, ...answer } = keys.unseal(sealed, requestId) as SubmitAnswer;
      return { request, answer, tries: index + 1, ...compared(importMarks as string[]) };
    }

    return { attempt: { ...plain, receipt }, findEarlier };
  };
}

/** The row's last try: the first, unless it has ended and the row was sent again. */
export async function latestTry(tries: RowTries): Promise<RowTry & { earlier?: Earlier }> {
  let latest = tries(0);
  let earlier = await latest.findEarlier();
  while (earlier && earlier.request.status !== 'pending') {
    const next = tries(earlier.tries);
    const later = await next.findEarlier();
    if (!later) break;
    [latest, earlier] = [next, later];
  }
  return { ...latest, earlier };
}
