import type { Values } from '../model/attr.ts';
import type { ErrorAnswer, FieldError, SubmitAnswer } from '../model/protocol.ts';
import type { Texts } from '../model/texts.ts';
import { ApiError, onDemand, type Call } from '../session/api.ts';
import type { Draft } from './drafts.ts';
import { findField } from './error-summary.ts';
import type { StepEventDetails } from './events.ts';
import { failureOf, type Failure } from './failure.ts';
import { isWaitingForChange } from './form-view.ts';
import type { Declined } from './moderation.ts';
import type { Pages } from './pages/pages.ts';
import { Session, type SessionHost } from '../session/session.ts';
import type { StepClient } from './step-client.ts';
import type { StepSession, StepSetup } from './setup.ts';

/** What the flow needs of its element. */
export interface FlowHost extends SessionHost {
  /** For messages shown before the form has loaded. */
  texts(): Texts;
  /** Renders now, and answers the element that holds everything. */
  draw: () => HTMLElement;
  emit<Type extends keyof StepEventDetails>(type: Type, detail: StepEventDetails[Type]): boolean;
}

export interface Outcome {
  /** A template. */
  label: string;
  response: SubmitAnswer;
}

export type Sender = (headers?: Call['headers']) => Promise<SubmitAnswer>;

/** The states of a step in the browser: loading, form, sending, then an outcome or a failure. */
export class StepFlow {
  session?: StepSession;
  /** Set for a form in pages, or with a review. */
  pages?: Pages;
  failure?: Failure;
  outcome?: Outcome;
  /** What `aftermath.ts` adds to an outcome, a failure or a form that was sent before. */
  onward?: unknown;
  /** The form is rendered but hidden, until it has the fields and texts that load on demand. */
  settling = false;
  sending = false;
  /** Absent without a backend. */
  readonly client?: StepClient;
  readonly #host: FlowHost;
  /** Aborted when the form closes or opens again, so that a late answer changes nothing. */
  #life = new AbortController();

  constructor(host: FlowHost, client?: StepClient) {
    this.#host = host;
    this.client = client;
  }

  /** Opens the form. When one is open, what the person has entered stays. */
  async open(load: () => StepSetup | Promise<StepSetup>, takeFocus = false): Promise<void> {
    this.stop();
    const { signal } = (this.#life = new AbortController());
    try {
      const setup = await load();
      const { tabs_as_pages, labels } = setup.options;
      const paging = tabs_as_pages || labels.review ? await onDemand(import('./pages/pages.ts')) : undefined;
      if (signal.aborted) return;
      // What was typed must not cover a correction that has come meanwhile.
      const isNew = !this.session || this.session.setup.turn !== setup.turn;
      this.#clearNotices();
      if (isNew) this.#start(setup);
      else this.session!.reopen(setup);
      if (this.client?.sent) this.session!.waitFor(this.#showOnward());
      this.pages = paging?.pagesOf(this.session!, this.#host.draw);
      this.#host.draw();
      await this.session!.settled();
      if (signal.aborted) return;
      this.settling = false;
      const root = this.#host.draw();
      if (takeFocus) (root.querySelector<HTMLElement>('.cx-title') ?? root).focus();
      if (isNew || !this.client) this.#host.emit('comptex-ready', { v: this.#values() });
      if (
        isNew &&
        setup.backend?.answer.noInteraction &&
        !this.client!.target.unattended?.includes(setup.backend.target.step)
      )
        void this.submit();
      if (setup.options.logout_on_idle)
        import('./idle.ts').then(({ watchIdle }) => watchIdle(this, root, signal)).catch(console.error);
    } catch (error) {
      if (signal.aborted) return;
      this.#fail(error, takeFocus);
      const question = error instanceof ApiError && error.answer?.confirmation;
      if (question)
        import('./confirm.ts')
          .then(({ confirmAndOpen }) => confirmAndOpen(this, this.#host, question, signal))
          .catch(console.error);
    }
  }

  retry(): void {
    this.#clearNotices();
    this.#host.draw().focus();
    void this.open(() => this.client!.open(), true);
  }

  /** Opens another step in place of this one. */
  go(draft?: Draft): void {
    if (this.sending) return;
    this.client!.moveTo(draft);
    this.session = this.outcome = undefined;
    this.retry();
  }

  stop(): void {
    this.#life.abort();
  }

  async submit(): Promise<void> {
    const { session, client, pages } = this;
    if (!session || this.sending || (!pages?.hasNext && isWaitingForChange(session))) return;
    // A file that is still being read belongs to this submission.
    this.sending = true;
    await session.settled();
    this.sending = false;
    this.#clearNotices();
    if (pages?.hasNext) return pages.next();
    session.showErrors();
    if (session.errors.length) return this.#showErrors(session.errors);
    if (!this.#host.emit('comptex-submit', { v: this.#values() })) return void this.#host.draw();
    if (client) return this.#send('submitted', (headers) => client.submit(session, headers));
    session.afterSubmit.forEach((listener) => listener());
    this.#host.draw();
  }

  reject(): Promise<void> {
    return this.decline('rejected');
  }

  async decline(how: Declined): Promise<void> {
    const { session, client } = this;
    if (!session || !client || this.sending) return;
    const body = await session.setup.moderationPanel?.decline(this.#host.draw(), session, how, this.#life.signal);
    if (body) await this.#send(how, (headers) => client.decline(how, body, headers));
  }

  #start(setup: StepSetup): void {
    this.session = new Session(setup, this.#host);
    const dropped = this.client?.resume(this.session);
    // A conflict, though no call was refused.
    if (dropped) this.failure = { message: this.session.texts.message(dropped), status: 409 };
    this.settling = !setup.showsAtOnce;
  }

  #clearNotices(): void {
    this.failure = this.onward = undefined;
  }

  /** Without this code the page still says what happened. */
  #showOnward(refusal?: ErrorAnswer): Promise<void> {
    return import('./aftermath.ts')
      .then(({ showOnward }) => showOnward(this, this.#host, refusal))
      .catch(console.error);
  }

  #values(): Values {
    return this.session?.form.values() ?? {};
  }

  #focusNotice(): void {
    this.#host.draw().querySelector<HTMLElement>('[data-focus]')?.focus();
  }

  #showErrors(errors: FieldError[], status?: number): void {
    findField(this.#host.draw(), errors[0]!)?.openTabs();
    this.#focusNotice();
    this.#host.emit('comptex-error', { v: this.#values(), message: errors[0]!.message, status, errors });
  }

  #fail(error: unknown, takeFocus: boolean): void {
    const { message, status } = (this.failure = failureOf(error, this.session?.texts ?? this.#host.texts()));
    if (!(error instanceof ApiError)) console.error(error);
    else if (error.answer?.decision || error.answer?.next_links) void this.#showOnward(error.answer);
    if (takeFocus) this.#focusNotice();
    else this.#host.draw();
    this.#host.emit('comptex-error', { v: this.#values(), message, status, errors: [] });
  }

  /** Answers nothing after a no to a hook's question. */
  async #sendConfirmed(session: StepSession, send: Sender): Promise<SubmitAnswer | undefined> {
    try {
      return await send();
    } catch (error) {
      if (!(error instanceof ApiError && error.answer?.confirmation)) throw error;
      const { confirmAndSend } = await onDemand(import('./confirm.ts'));
      return confirmAndSend(this.#host.draw(), session, error, send, this.#life.signal);
    }
  }

  async #send(outcome: 'submitted' | Declined, send: Sender): Promise<void> {
    const session = this.session!;
    const v = this.#values();
    this.sending = true;
    this.#clearNotices();
    this.#host.draw();
    this.#host.announce(session.texts.message('sending'));
    let response;
    try {
      response = await this.#sendConfirmed(session, send);
    } catch (error) {
      this.sending = false;
      this.#host.announce('');
      const errors = error instanceof ApiError && error.answer?.errors;
      if (!errors || !errors.length) return this.#fail(error, true);
      session.showErrors(errors);
      return this.#showErrors(errors, 400);
    }
    this.#host.announce('');
    // The form stays until the next step's code has come, and must not be sent again meanwhile.
    this.sending = Boolean(response);
    if (!response) return void this.#host.draw();
    if (outcome === 'submitted') session.afterSubmit.forEach((listener) => listener());
    this.#host.emit('comptex-done', { v, outcome, response });
    await this.#conclude(session, outcome, response);
  }

  async #conclude(session: StepSession, outcome: 'submitted' | Declined, response: SubmitAnswer): Promise<void> {
    const url = response.nextBrowserStep?.url;
    // Without this code, the step is reached like any other page.
    const next = url && (await import('./next-step.ts').catch(() => undefined))?.nextStepOf(url, session);
    this.sending = false;
    if (next) return this.go(next);
    this.stop();
    const own = response.labels?.added ?? response.labels?.accepted;
    const { message } = session.texts;
    const declined = response.withdrawn ? 'withdrawn' : outcome;
    const usual = message(outcome !== 'submitted' ? declined : session.setup.id ? 'approved' : 'sent');
    const statusLink = response.status_url ? `<p><a :href="resp.status_url">${message('followRequest')}</a></p>` : '';
    const unmailed = response.mailNotSent ? '<p><b>{{ resp.mailNotSent }}</b></p>' : '';
    this.outcome = { label: (own || usual) + unmailed + statusLink, response };
    this.#host.draw();
    void this.#showOnward();
    // The message must be whole when the focus makes a screen reader read it.
    await session.settled();
    this.#focusNotice();
    const page = url && new URL(url, new URL('..', this.client!.api.root));
    if (page && /^https?:$/.test(page.protocol)) location.assign(page);
  }

  /** Drops the form and all that was entered, and shows this message in its place. */
  signOut(message: string): void {
    this.stop();
    this.client?.moveTo();
    this.session = this.onward = undefined;
    this.failure = { message, status: 401, temporary: true };
    this.#focusNotice();
  }
}
