// Searches for likely duplicates, again whenever the form's identifying values change.
import type { Values } from '../../model/attr.ts';
import type { DuplicatesAnswer } from '../../model/duplicates.ts';
import type { FieldState } from '../../model/field-state.ts';
import { holds, isPassword, uiTypeOf } from '../../model/ui-type.ts';
import type { ApiError } from '../../session/api.ts';
import type { Session } from '../../session/session.ts';

const TYPING_PAUSE_MS = 400;
/** The uiTypes of names, mail addresses and birth dates. Other values, such as photos and passwords, are not sent. */
const IDENTIFYING = ['text', 'email', 'date', 'dateThreeInputs'];
/** In characters of JSON. No search compares a file. */
const LONGEST_VALUE = 10_000;

/** A request that is decided, or a session that has ended: the submit will say so, and must not be held back. */
const LEFT_TO_SUBMIT = [401, 403, 404, 409];

const isIdentifying = ({ attr }: FieldState): boolean => IDENTIFYING.includes(uiTypeOf(attr.items ?? attr));

const mayBeCompared = ({ attr, value }: FieldState): boolean =>
  attr.uiType !== 'homonym' && !holds(attr, isPassword) && JSON.stringify(value ?? '').length <= LONGEST_VALUE;

/** For a form that has no backend. */
const nobody: DuplicatesAnswer = {
  accounts: [],
  outOfReach: 0,
  more: 0,
  incomplete: false,
  waiting: [],
  waitingElsewhere: 0,
  mergeable: [],
  addressAttrs: [],
  identifying: [],
};

export class DuplicateSearch {
  /** Undefined before the first answer, and after a failure. */
  answer?: DuplicatesAnswer;
  /** The values that the answer is about. */
  answeredFor?: string;
  failed = false;
  readonly #session: Session;
  readonly #answered: () => void;
  #isSent = isIdentifying;
  #question?: string;
  #turn = 0;

  constructor(session: Session, answered: () => void) {
    this.#session = session;
    this.#answered = answered;
  }

  /** How many likely duplicates are only counted. */
  get unlisted(): number {
    return this.answer ? this.answer.outOfReach + this.answer.more : 0;
  }

  /** Searches again if an identifying value has changed. A submit waits for the answer. */
  follow(): void {
    const question = JSON.stringify(this.#values());
    if (question === this.#question) return;
    this.#session.waitFor(this.#ask(this.#question ? TYPING_PAUSE_MS : 0));
    this.#question = question;
  }

  retry(): void {
    this.#question = JSON.stringify(this.#values());
    this.#session.waitFor(this.#ask(0));
  }

  /** The server has found what this search did not, maybe through another value. It must show, or nobody could answer. */
  widen(): void {
    this.#isSent = mayBeCompared;
    this.retry();
  }

  stop(): void {
    this.#turn++;
    this.#question = undefined;
  }

  #values(): Values {
    const sent = this.#session.form.fields().filter((field) => !field.locked && this.#isSent(field));
    return Object.fromEntries(sent.map(({ name, value }) => [name, value ?? '']));
  }

  async #ask(pause: number): Promise<void> {
    const turn = ++this.#turn;
    await new Promise((resolve) => setTimeout(resolve, pause));
    if (turn !== this.#turn) return;
    const answer = await this.#fetch().catch(({ status }: ApiError) =>
      LEFT_TO_SUBMIT.includes(status) ? this.answer : undefined,
    );
    if (turn !== this.#turn) return;
    this.answer = answer;
    this.answeredFor = this.#question;
    this.failed = !answer;
    this.#answered();
  }

  async #fetch(): Promise<DuplicatesAnswer> {
    const { backend } = this.#session.setup;
    if (!backend) return nobody;
    const { id, step, query } = backend.target;
    const call = { method: 'POST', query: new URLSearchParams(query), body: this.#values() };
    return backend.api.call<DuplicatesAnswer>(['duplicates', id, step], call);
  }
}
