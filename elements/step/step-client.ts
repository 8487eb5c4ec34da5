import type { CarriedAnswer, SubmitAnswer } from '../model/protocol.ts';
import { ApiError, headerJson, type Api, type Call } from '../session/api.ts';
import { draftOf, DraftSlot, restoreDraft, type Draft, type LaterTarget, type Sent } from './drafts.ts';
import type { Declined } from './moderation.ts';
import type { Target } from '../session/form-setup.ts';
import { addSolver, fetchSetup, type StepSession, type StepSetup } from './setup.ts';

const SAVE_DELAY_MS = 300;

/** `crypto.randomUUID` is missing from pages served without HTTPS. */
export const randomKey = (): string => crypto.getRandomValues(new Uint32Array(4)).join('-');

/** Servers refuse long headers. */
const LONGEST_HEADER = 4000;

/** Names what the person changed, so that the rest does not replace what someone else has saved meanwhile. */
export function editedHeader({ form }: StepSession): Call['headers'] {
  const names = form.fields().flatMap(({ name, modified, locked }) => (modified && !locked ? name : []));
  const list = headerJson(names);
  return list.length > LONGEST_HEADER ? undefined : { 'Comptex-Edited': list };
}

function cameBackToPage(): boolean {
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  return navigation?.type === 'reload' || navigation?.type === 'back_forward';
}

/** Calls the backend for a step and for the browser steps that follow it, and keeps the person's draft. */
export class StepClient {
  api: Api;
  target: LaterTarget;
  /** What the page had sent before it was reloaded. */
  sent?: Sent;
  readonly first: Target;
  #slot: DraftSlot;
  #draft: Draft;
  #session?: StepSession;
  /** Used once: opening the step again needs a fresh answer. */
  #carried?: CarriedAnswer;
  #saveTimer?: ReturnType<typeof setTimeout>;

  constructor(api: Api, first: Target, carried?: CarriedAnswer) {
    this.api = api;
    this.first = first;
    this.#slot = this.#takeSlot();
    const { sent, ...draft } = this.#slot.read();
    if (cameBackToPage()) this.sent = sent;
    // Someone who follows a link to the page again starts from its first step.
    this.#draft = !draft.target || draft.signingIn || cameBackToPage() ? { ...draft, signingIn: false } : {};
    this.target = this.#draft.target ?? first;
    if (!this.#draft.target) this.#carried = carried;
  }

  /** Starts or stops saving drafts, as the element enters or leaves the page. */
  setActive(active: boolean): void {
    if (this.#saveTimer) this.#save();
    this.#slot.release();
    if (active) this.#slot = this.#takeSlot();
    window[active ? 'addEventListener' : 'removeEventListener']('pagehide', this.#flush);
  }

  open(): Promise<StepSetup> {
    const carried = this.#carried;
    this.#carried = undefined;
    this.api.headers = this.target.memory?.headers;
    return this.#watch(fetchSetup(this.api, this.target, carried));
  }

  /** Gives a new form what the person had entered before. Answers as `restoreDraft` does. */
  resume(session: StepSession): string | undefined {
    this.#session = session;
    this.target.memory?.fill(session);
    const dropped = restoreDraft(session, this.#draft);
    if (dropped) this.#save();
    else this.#slot.write(this.#draft.inputs || this.#draft.target ? this.#draft : undefined);
    return dropped;
  }

  edited(): void {
    this.#session?.setup.solver?.prepare();
    this.#saveTimer ??= setTimeout(this.#flush, SAVE_DELAY_MS);
  }

  /**
   * The key stays the same until the backend has answered, so that a second try cannot make a second request.
   * If the first try arrived with other values, the person is asked. The old key stays, across reloads, until they say yes.
   */
  async submit(session: StepSession, given?: Call['headers']): Promise<SubmitAnswer> {
    const headers = { ...given, ...editedHeader(session) };
    const draft = this.#draft;
    if (!draft.idempotencyKey || given?.['Comptex-Confirmed']?.includes(draft.idempotencyKey))
      draft.idempotencyKey = randomKey();
    const { idempotencyKey } = draft;
    const body = { ...session.form.submission(), ...session.duplicateAnswers?.() };
    const call = { method: 'PUT', body, idempotencyKey, headers };
    const { setup } = session;
    this.#save();
    try {
      return await (setup.solver?.send(session, call, (proved) => this.#decide(proved)) ?? this.#decide(call));
    } catch (error) {
      const answer = error instanceof ApiError ? error.answer : undefined;
      if (answer?.code === 'keyReused') answer.confirmation = { token: idempotencyKey, text: answer.error };
      if (answer?.code !== 'challengeNeeded' || setup.solver) throw error;
      // Since the form was opened, the person's session has ended or the step has been given a challenge.
      await addSolver(setup);
      return this.submit(session, given);
    }
  }

  decline(how: Declined, body: unknown, headers?: Call['headers']): Promise<SubmitAnswer> {
    if (how === 'returned') return this.#decide({ method: 'POST', body }, 'return');
    return this.#decide({ method: 'DELETE', body, headers });
  }

  /** Leaves this step for the draft's. Without one, it is the first step again, with nothing in memory. */
  moveTo(draft?: Draft): void {
    this.#forget();
    this.target = draft?.target ?? this.first;
    this.#draft = { ...draft };
    this.#slot.write(draft);
  }

  /** Until the person types again, or leaves this step. */
  keep(sent?: Sent): void {
    this.#slot.write(sent && { sent });
  }

  /** Drops all that was entered. */
  #forget(): void {
    clearTimeout(this.#saveTimer);
    this.#saveTimer = this.#session = this.sent = undefined;
    this.#draft = {};
    this.#slot.write(undefined);
  }

  async #decide(call: Call, ...suffix: string[]): Promise<SubmitAnswer> {
    const { id, step, query } = this.target;
    const turn = this.#session?.setup.turn;
    const headers = { ...call.headers, ...(turn !== undefined && { 'Comptex-Turn': String(turn) }) };
    const answer = await this.#watch(
      this.api.call<SubmitAnswer>(['comptes', id, step, ...suffix], {
        ...call,
        headers,
        query: new URLSearchParams(query),
      }),
    );
    this.#forget();
    return answer;
  }

  async #watch<T>(call: Promise<T>): Promise<T> {
    try {
      return await call;
    } catch (error) {
      if (error instanceof ApiError && error.status === 401) {
        this.#draft.signingIn = true;
        this.#save();
      }
      throw error;
    }
  }

  #takeSlot(): DraftSlot {
    const { step, id, query } = this.first;
    return new DraftSlot([this.api.root, step, id, query].join(' '));
  }

  readonly #flush = (): void => {
    if (this.#saveTimer) this.#save();
  };

  #save(): void {
    clearTimeout(this.#saveTimer);
    this.#saveTimer = undefined;
    this.#slot.write(Object.assign(this.#draft, this.#session && draftOf(this.#session)));
  }
}
