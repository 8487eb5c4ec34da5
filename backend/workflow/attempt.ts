// A submit that carries an idempotency key runs once, and each repeat gets the first answer.
import { setTimeout as sleep } from 'node:timers/promises';
import type { SubmitAnswer, Values } from '../../elements/model/index.ts';
import { ServiceDownError } from '../errors.ts';
import type { Receipt } from '../store/store.ts';
import { holderOf, type Claim } from './claim.ts';
import { readCorrectionToken } from './links.ts';
import { refusal } from './refusals.ts';
import type { Caller, Site, Target } from './site.ts';

/** How long a repeat waits for a first try that is still running. The browser gives up after 20 seconds. */
const patienceMs = 15_000;
const lookAgainMs = 100;

export interface Attempt {
  /** The same at each repeat, even for a new request. Nobody can work it out without the site's secret. */
  requestId: string;
  /** A keyed hash of the key, of who sent it and of the step. */
  key: string;
  /** Set when the claim was taken beforehand, as a batch does for many submits at once. */
  claim?: Claim;
  /** The record of the answer, which the decision's write stores for the repeats. */
  receipt(answer: SubmitAnswer): Receipt;
  /** Runs `submit`, unless this attempt has an answer already or gets one meanwhile. */
  once(submit: () => Promise<SubmitAnswer>): Promise<SubmitAnswer>;
}

export function createAttempt(site: Site, caller: Caller, target: Target, body: Values, sentKey: string): Attempt {
  const { keys, store } = site;
  const parts = [sentKey, caller.user?.id, target.stepName];
  const key = keys.digest('key', ...parts);
  const link = target.id ? readCorrectionToken(site, target.stepName, target.id) : undefined;
  const requestId = link?.id ?? target.id ?? asUuid(keys.digest('id', ...parts));
  const fingerprint = keys.digest('fingerprint', key, caller.query, body);

  async function answerIn({ sealedAnswer }: Receipt): Promise<SubmitAnswer> {
    return keys.unseal(await store.whole(requestId, sealedAnswer), requestId) as SubmitAnswer;
  }

  async function firstAnswer(): Promise<SubmitAnswer | undefined> {
    const deadline = Date.now() + patienceMs;
    for (;;) {
      const request = await store.peek(requestId);
      const receipt = request?.receipts.find((one) => one.key === key);
      if (receipt && receipt.fingerprint !== fingerprint) throw refusal(caller.texts, 'keyReused');
      if (receipt) return answerIn(receipt);
      if (!request || holderOf(request) !== key) return undefined;
      if (Date.now() > deadline) throw refusal(caller.texts, 'beingDecided');
      await sleep(lookAgainMs);
    }
  }

  async function once(submit: () => Promise<SubmitAnswer>): Promise<SubmitAnswer> {
    const earlier = await firstAnswer();
    if (earlier) return earlier;
    try {
      return await submit();
    } catch (error) {
      // The same submit, sent twice at once, may have just won the claim: then its answer is ours too.
      const winnersAnswer = error instanceof ServiceDownError ? undefined : await firstAnswer();
      if (!winnersAnswer) throw error;
      return winnersAnswer;
    }
  }

  const receipt = (answer: SubmitAnswer): Receipt => ({ key, fingerprint, sealedAnswer: keys.seal(answer, requestId) });
  return { requestId, key, receipt, once };
}

/** Shaped like the random ids, version and variant included. */
function asUuid(hex: string): string {
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5');
}
