import type { Values } from '../model/attr.ts';
import type { FieldError, SubmitAnswer } from '../model/protocol.ts';
import type { Texts } from '../model/texts.ts';
import { ApiError, onDemand, type Call } from '../session/api.ts';
import { findField } from './error-summary.ts';
import type { StepEventDetails } from './events.ts';
import { failureOf, type Failure } from './failure.ts';
import { isWaitingForChange } from './form-view.ts';
import type { Declined } from './moderation.ts';
import type { Opening } from './setup.ts';
import { Session, type SessionHost } from '../session/session.ts';
import type { Visit } from './step-client.ts';

/** What the flow needs of its element. */
export interface Stage extends SessionHost {
  /** For what is said before a form has its own texts. */
  texts(): Texts;
  /** Renders now, and answers the element that holds everything. */
  draw(): HTMLElement;
  emit<Type extends keyof StepEventDetails>(type: Type, detail: StepEventDetails[Type]): boolean;
}

export interface Outcome {
  /** A template. */
  label: string;
  response: SubmitAnswer;
}

export type Sender = (headers?: Call['headers']) => Promise<SubmitAnswer>;

/** The course of a step in the browser: loading, form, sending, then an outcome or a failure. */
export class StepFlow {
  session?: Session;
  failure?: Failure;
  outcome?: Outcome;
  /** The form is there, but waits unseen for the fields and texts that load on demand. */
  settling = false;
  sending = false;
  /** Absent without a backend. */
  readonly visit?: Visit;
  readonly #stage: Stage;
  /** Ends with the form that is open: a late answer then changes nothing. */
  #life = new AbortController();

  constructor(stage: Stage, visit?: Visit) {
    this.#stage = stage;
    this.visit = visit;
  }

  /** Opens the form. When one is open, what the person has entered stays. */
  async open(load: () => Opening | Promise<Opening>, takeFocus = false): Promise<void> {
    this.stop();
    const { signal } = (this.#life = new AbortController());
    try {
      const opening = await load();
      if (signal.aborted) return;
      const isNew = !this.session;
      this.failure = undefined;
      if (this.session) this.session.reopen(opening);
      else this.#start(opening);
      this.#stage.draw();
      await this.session!.settled();
      if (signal.aborted) return;
      this.settling = false;
      const root = this.#stage.draw();
      if (takeFocus) (root.querySelector<HTMLElement>('.cx-title') ?? root).focus();
      if (isNew || !this.visit) this.#stage.emit('comptex-ready', { v: this.#values() });
      if (opening.options.logout_on_idle)
        import('./idle.ts').then(({ watchIdle }) => watchIdle(this, root, signal)).catch(console.error);
    } catch (error) {
      if (!signal.aborted) this.#fail(error, takeFocus);
    }
  }

  retry(): void {
    this.failure = undefined;
    this.#stage.draw().focus();
    void this.open(() => this.visit!.open(), true);
  }

  stop(): void {
    this.#life.abort();
  }

  async submit(): Promise<void> {
    const { session, visit } = this;
    if (!session || this.sending || isWaitingForChange(session)) return;
    // A file that is still being read belongs to this submission.
    this.sending = true;
    await session.settled();
    this.sending = false;
    this.failure = undefined;
    session.showErrors();
    if (session.errors.length) return this.#showErrors(session.errors);
    if (!this.#stage.emit('comptex-submit', { v: this.#values() })) return void this.#stage.draw();
    if (visit) return this.#send('submitted', (headers) => visit.submit(session, headers));
    session.afterSubmit.forEach((listener) => listener());
    this.#stage.draw();
  }

  reject(): Promise<void> {
    return this.decline('rejected');
  }

  async decline(how: Declined): Promise<void> {
    const { session, visit } = this;
    if (!session || !visit || this.sending) return;
    const body = await session.opening.desk?.decline(this.#stage.draw(), session, how, this.#life.signal);
    if (body) await this.#send(how, (headers) => visit.decline(how, body, headers));
  }

  #start(opening: Opening): void {
    this.session = new Session(opening, this.#stage);
    this.visit?.resume(this.session);
    this.settling = !opening.showsAtOnce;
  }

  #values(): Values {
    return this.session?.form.values() ?? {};
  }

  #focusNotice(): void {
    this.#stage.draw().querySelector<HTMLElement>('[data-focus]')?.focus();
  }

  #showErrors(errors: FieldError[], status?: number): void {
    findField(this.#stage.draw(), errors[0]!)?.openTabs();
    this.#focusNotice();
    this.#stage.emit('comptex-error', { v: this.#values(), message: errors[0]!.message, status, errors });
  }

  #fail(error: unknown, takeFocus: boolean): void {
    const { message, status } = (this.failure = failureOf(error, this.session?.texts ?? this.#stage.texts()));
    if (!(error instanceof ApiError)) console.error(error);
    if (takeFocus) this.#focusNotice();
    else this.#stage.draw();
    this.#stage.emit('comptex-error', { v: this.#values(), message, status, errors: [] });
  }

  /** Answers nothing after a no to a hook's question. */
  async #sendConfirmed(session: Session, send: Sender): Promise<SubmitAnswer | undefined> {
    try {
      return await send();
    } catch (error) {
      if (!(error instanceof ApiError && error.answer?.confirmation)) throw error;
      const { confirmAndSend } = await onDemand(import('./confirm.ts'));
      return confirmAndSend(this.#stage.draw(), session, error, send, this.#life.signal);
    }
  }

  async #send(outcome: 'submitted' | Declined, send: Sender): Promise<void> {
    const session = this.session!;
    const v = this.#values();
    this.sending = true;
    this.failure = undefined;
    this.#stage.draw();
    this.#stage.announce(session.texts.message('sending'));
    let response;
    try {
      response = await this.#sendConfirmed(session, send);
    } catch (error) {
      this.sending = false;
      this.#stage.announce('');
      const errors = error instanceof ApiError && error.answer?.errors;
      if (!errors || !errors.length) return this.#fail(error, true);
      session.showErrors(errors);
      return this.#showErrors(errors, 400);
    }
    this.#stage.announce('');
    // The form stays until the next step's code has come, and must not be sent again meanwhile.
    this.sending = Boolean(response);
    if (!response) return void this.#stage.draw();
    if (outcome === 'submitted') session.afterSubmit.forEach((listener) => listener());
    this.#stage.emit('comptex-done', { v, outcome, response });
    await this.#conclude(session, outcome, response);
  }

  async #conclude(session: Session, outcome: 'submitted' | Declined, response: SubmitAnswer): Promise<void> {
    const url = response.nextBrowserStep?.url;
    const follows = url && (await this.visit!.follow(url, session));
    this.sending = false;
    if (follows) {
      this.session = undefined;
      return this.retry();
    }
    this.stop();
    const own = outcome === 'submitted' && (response.labels?.added ?? response.labels?.accepted);
    const { id, desk } = session.opening;
    const { message } = desk ?? session.texts;
    const usual = message(outcome !== 'submitted' ? outcome : id ? 'approved' : 'sent');
    const statusLink = response.status_url ? `<p><a :href="resp.status_url">${message('followRequest')}</a></p>` : '';
    this.outcome = { label: (own || usual) + statusLink, response };
    this.#stage.draw();
    // The message must be whole when the focus makes a screen reader read it.
    await session.settled();
    this.#focusNotice();
    const page = url && new URL(url, new URL('..', this.visit!.api.root));
    if (page && /^https?:$/.test(page.protocol)) location.assign(page);
  }

  /** Drops the form and all that was entered, and shows this message in its place. */
  signOut(message: string): void {
    this.stop();
    this.visit?.forget();
    this.session = undefined;
    this.failure = { message, status: 401, passing: true };
    this.#focusNotice();
  }
}
