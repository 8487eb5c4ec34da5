// What keeps a row from being imported twice: its values are its idempotency key.
import type { SubmitAnswer, Values } from '../../../elements/model/index.ts';
import { createAttempt, type Attempt } from '../../workflow/attempt.ts';
import type { Site } from '../../workflow/site.ts';
import { without } from '../../values.ts';
import type { Visit } from '../../workflow/visit.ts';

/** What makes two rows the same. Keys are stored for ever: a change to how they are made would import old rows again. */
export interface RowIdentity {
  /** The attrs whose value is not from the file. They do not tell one row from another. */
  common: string[];
  /** Rows that were imported under another label, or none, count as new. */
  again?: string;
}

export interface RowAttempt {
  attempt: Attempt;
  /** The answer that was kept when this row was imported. */
  findEarlier(): Promise<SubmitAnswer | undefined>;
  /** The result of a repeated row. It has the first answer only for the same sender, or for the very same values. */
  asRepeat(kept: SubmitAnswer): SubmitAnswer & { repeated: true };
}

/** Tells an answer that comes from a receipt from one that the hooks have just given. */
export function isKeptAnswer(answer: SubmitAnswer): boolean {
  return 'importMarks' in answer;
}

const inOrder = (values: Values): unknown => Object.entries(values).sort(([a], [b]) => (a < b ? -1 : 1));

export function rowAttempt(site: Site, { caller, step }: Visit, values: Values, identity: RowIdentity): RowAttempt {
  const { keys, store } = site;
  // Under ACLs the key leaves the sender out, so that a colleague's repeat is seen. On an open step, that would let a
  // stranger block a row by sending it first.
  const sender = { ...caller, query: {}, user: step.acls ? undefined : caller.user };
  const rowKey = keys.digest('import', identity.again ?? '', inOrder(without(values, identity.common)));
  const plain = createAttempt(site, sender, { stepName: step.name }, {}, rowKey);
  const { requestId, key } = plain;
  // With other common values, a colleague's row may be in a department that this caller has no right on.
  const marks = [keys.digest('sender', caller.user?.id), keys.digest('values', inOrder(values), inOrder(caller.query))];

  return {
    attempt: { ...plain, receipt: (answer) => plain.receipt({ ...answer, importMarks: marks }) },
    async findEarlier() {
      const receipt = (await store.peek(requestId))?.receipts.find((one) => one.key === key);
      return receipt && (keys.unseal(await store.whole(requestId, receipt.sealedAnswer), requestId) as SubmitAnswer);
    },
    asRepeat({ importMarks, ...answer }) {
      // Callers who are not signed in cannot be told apart, so the hooks' answer is not given to them again.
      const mayKnow = caller.user && marks.some((mark) => (importMarks as string[]).includes(mark));
      return { ...(mayKnow && answer), success: true, repeated: true };
    },
  };
}
