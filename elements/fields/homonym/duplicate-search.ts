// Searches for likely duplicates, again whenever the form's identifying values change.
import type { Values } from '../../model/attr.ts';
import { uiTypeOf } from '../../model/ui-type.ts';
import type { Session } from '../../session/session.ts';
import type { Homonym } from './answer.ts';

const TYPING_PAUSE_MS = 400;
/** The uiTypes of names, mail addresses and birth dates. Other values, such as photos and passwords, are not sent. */
const IDENTIFYING = ['text', 'email', 'date', 'dateThreeInputs'];

export class DuplicateSearch {
  /** Undefined before the first answer, and after a failure. */
  found?: Homonym[];
  /** How many more there are, which this moderator may not open. */
  outOfReach = 0;
  /** The values that the answer is about. */
  answeredFor?: string;
  failed = false;
  readonly #session: Session;
  readonly #answered: () => void;
  #question?: string;
  #turn = 0;

  constructor(session: Session, answered: () => void) {
    this.#session = session;
    this.#answered = answered;
  }

  /** Searches again if an identifying value has changed. A submit waits for the answer. */
  follow(): void {
    const question = JSON.stringify(this.#values());
    if (question === this.#question) return;
    this.#session.waitFor(this.#ask(this.#question ? TYPING_PAUSE_MS : 0));
    this.#question = question;
  }

  retry(): void {
    this.#session.waitFor(this.#ask(0));
  }

  stop(): void {
    this.#turn++;
    this.#question = undefined;
  }

  #values(): Values {
    const fields = this.#session.form.fields();
    const sent = fields.filter(({ attr, locked }) => !locked && IDENTIFYING.includes(uiTypeOf(attr.items ?? attr)));
    return Object.fromEntries(sent.map(({ name, value }) => [name, value ?? '']));
  }

  async #ask(pause: number): Promise<void> {
    const turn = ++this.#turn;
    await new Promise((resolve) => setTimeout(resolve, pause));
    if (turn !== this.#turn) return;
    const answer = await this.#fetch().catch(() => undefined);
    if (turn !== this.#turn) return;
    this.found = answer?.found;
    this.outOfReach = answer?.outOfReach ?? 0;
    this.answeredFor = this.#question;
    this.failed = !answer;
    this.#answered();
  }

  async #fetch(): Promise<{ found: Homonym[]; outOfReach: number }> {
    const { backend } = this.#session.setup;
    if (!backend) return { found: [], outOfReach: 0 };
    const { id, step, query } = backend.target;
    const call = { method: 'POST', query: new URLSearchParams(query), body: this.#values() };
    let outOfReach = 0;
    const readHeaders = (headers: Headers) => (outOfReach = Number(headers.get('Comptex-Out-Of-Reach')));
    const found = await backend.api.call<Homonym[]>(['homonymes', id, step], { ...call, readHeaders });
    return { found, outOfReach };
  }
}
