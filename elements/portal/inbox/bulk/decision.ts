// Decides one request as its own page would, if the moderator opened it and pressed the button at once.
import { labelled } from '../../../fields/label.ts';
import { ownTypes } from '../../../fields/registry.ts';
import type { FieldError, SubmitAnswer } from '../../../model/protocol.ts';
import { ApiError, type Call } from '../../../session/api.ts';
import type { Stop } from '../../../session/form-setup.ts';
import { Session } from '../../../session/session.ts';
import { labelOf } from '../../../step/error-summary.ts';
import { failureOf, type Failure } from '../../../step/failure.ts';
import { isWaitingForChange } from '../../../step/form-view.ts';
import { fetchSetup, type StepSession, type StepSetup } from '../../../step/setup.ts';
import { editedHeader, randomKey } from '../../../step/step-client.ts';
import type { Portal } from '../../portal.ts';
import { offers, type BulkAction } from './actions.ts';
import { sequelOf, type Sequel } from './sequel.ts';

/**
 * `waiting` needs a look. `decided` was so before this call. `failed` was not done, and may wait no longer.
 * `unknown` was sent, and no answer says what came of it.
 */
export type Outcome = 'queued' | 'running' | 'done' | 'decided' | 'waiting' | 'failed' | 'unknown';

export interface Result extends Sequel {
  outcome: Outcome;
  reason?: string;
}

export interface Order {
  portal: Portal;
  action: BulkAction;
  comment?: string;
  /** Who gave the order. */
  viewer?: string;
}

/** A row as the moderator saw it. */
export interface Subject {
  id: string;
  stepName: string;
  turn: number;
}

/** No later request would fare better. */
export interface Halt {
  /** Absent when someone else has signed in. */
  failure?: Failure;
  /** The decision may have been saved. */
  isUnknown: boolean;
}

const BUSY_TRIES = 10;
const BUSY_PAUSE_MS = 500;
const ERRORS_SHOWN = 3;

function wordErrors(session: StepSession, errors: FieldError[]): string {
  const { texts } = session;
  if (errors.some(({ code }) => code === 'unseenDuplicate')) return texts.message('bulk.duplicate');
  const word = (error: FieldError): string => labelled(texts, labelOf(session, error), error.message);
  return errors.slice(0, ERRORS_SHOWN).map(word).join('\n');
}

/** Why the step's own page would not send this form as it stands. */
function obstacleTo(session: StepSession, action: BulkAction): string | undefined {
  const { setup, form, texts } = session;
  const { labels } = setup.options;
  if (!offers(labels, action)) return texts.message('bulk.noButton');
  if (action === 'reject') return undefined;
  if (labels.okButton === undefined && !form.editable) return texts.message('bulk.noButton');
  if (isWaitingForChange(session)) return texts.message('bulk.needsEdit');
  return wordErrors(session, form.errors()) || undefined;
}

function callFor(session: StepSession, { action, comment }: Order, { turn }: Subject): Call {
  const headers = { 'Comptex-Turn': String(turn) };
  if (action === 'reject') {
    const takesReason = session.setup.backend!.answer.moderation?.rejectReason;
    return { method: 'DELETE', headers, body: takesReason ? { comment } : {} };
  }
  return {
    method: 'PUT',
    // It names only the defaults and computed values, which would otherwise be dropped.
    headers: { ...headers, ...editedHeader(session) },
    // The moderator has seen no duplicate, so any stops the approval.
    body: { ...session.form.submission(), $shown: [] },
    idempotencyKey: randomKey(),
  };
}

export class Decision {
  readonly #order: Order;
  readonly #subject: Subject;
  /** Kept while its fate is unknown: sent again as it was, it gets the first answer. */
  #sent?: { session: StepSession; call: Call };

  constructor(order: Order, subject: Subject) {
    this.#order = order;
    this.#subject = subject;
  }

  /** While another moderator is deciding the request, it waits to tell what came of that. */
  async make(): Promise<Result | Halt> {
    for (let tries = 1; ; tries++) {
      try {
        return await this.#try();
      } catch (error) {
        const isBusy = error instanceof ApiError && error.answer?.code === 'beingDecided';
        if (!isBusy || tries === BUSY_TRIES) return this.#explain(error);
      }
      await new Promise((resolve) => setTimeout(resolve, BUSY_PAUSE_MS));
    }
  }

  #open(): Promise<StepSetup> {
    const { id, stepName: step } = this.#subject;
    return fetchSetup(this.#order.portal.api, { step, id, query: '', params: '' });
  }

  async #try(): Promise<Result | Halt> {
    const { portal, action, viewer } = this.#order;
    const { id, stepName, turn } = this.#subject;
    if (!this.#sent) {
      const setup = await this.#open();
      if (viewer && setup.viewer !== viewer) return { isUnknown: false };
      if (setup.turn !== turn) return { outcome: 'waiting', reason: portal.texts.message('bulk.changed') };
      const go = ({ target }: Stop): void =>
        target && portal.open({ step: target.step, id: target.id, query: target.query });
      const session = new Session(setup, { announce() {}, edited() {}, ownTypes, go });
      // As in the form, only a moderator's own choice counts: the applicant may have typed this value.
      for (const { name, attr, locked } of session.form.fields())
        if (attr.uiType === 'homonym' && !locked) session.fill(name, '');
      const obstacle = obstacleTo(session, action);
      if (obstacle) return { outcome: 'waiting', reason: obstacle };
      this.#sent = { session, call: callFor(session, this.#order, this.#subject) };
    }
    const { session, call } = this.#sent;
    const answer = await portal.api.call<SubmitAnswer>(['comptes', id, stepName], call);
    return { outcome: 'done', ...(await sequelOf(session, answer)) };
  }

  async #explain(error: unknown): Promise<Result | Halt> {
    const { texts } = this.#order.portal;
    const failure = failureOf(error, texts);
    const { status = 0, code, message: reason } = failure;
    if (!(error instanceof ApiError)) return { outcome: 'failed', reason };
    const { answer } = error;
    const session = this.#sent?.session;
    if (code === 'personBusy') return { outcome: 'waiting', reason };
    if (status === 401 || status === 429) return { failure, isUnknown: false };
    if (!answer || status > 500) return { failure, isUnknown: Boolean(session) };
    if (status === 500 && session) {
      // A hook may have failed for this request alone. Only the request can tell that nothing was saved.
      const again = await this.#open().catch(() => undefined);
      return again?.turn === this.#subject.turn ? { outcome: 'waiting', reason } : { failure, isUnknown: true };
    }
    if (code === 'decided') return { outcome: 'decided', reason };
    if (code === 'beingDecided') return { outcome: 'failed', reason: texts.message('bulk.busy') };
    if (code === 'changedMeanwhile') return { outcome: 'waiting', reason: texts.message('bulk.changed') };
    if (answer.confirmation)
      return { outcome: 'waiting', reason: texts.message('bulk.question', { text: answer.confirmation.text }) };
    if (status !== 400) return { outcome: 'failed', reason };
    return { outcome: 'waiting', reason: (session && wordErrors(session, answer.errors ?? [])) || reason };
  }
}
