import { ContextProvider } from '@lit/context';
import { css, LitElement, type PropertyValues, type TemplateResult } from 'lit';
import { ownTypes, typeListeners } from '../fields/registry.ts';
import { fieldStyles } from '../fields/styles.ts';
import type { Attrs, StepLabels, Translations, Values } from '../model/attr.ts';
import type { CarriedAnswer } from '../model/protocol.ts';
import { startTexts } from '../session/language.ts';
import { createApi, type Api } from '../session/api.ts';
import { findField } from './error-summary.ts';
import { StepEvent } from './events.ts';
import { isWaitingForChange } from './form-view.ts';
import { reportToHostForm } from './host-form.ts';
import type { FormSetup } from '../session/form-setup.ts';
import { carriedAnswerIn, defaultApi, languageOf, setupFromPage, paramsOf } from './page.ts';
import { sessionContext } from '../session/session.ts';
import { StepFlow, type FlowHost } from './step-flow.ts';
import { stepView } from './step-view.ts';
import { adoptStyles, stepStyles } from '../session/styles.ts';
import { StepClient } from './step-client.ts';

/**
 * One step of a workflow, as a form. docs/embedding.md lists its custom properties and parts.
 *
 * @tag comptex-step
 * @attr step - The step's name on the backend. Without it, the form is made from `attrs`, `v` and `labels`.
 * @attr request-id - The request to open. The default is `new`.
 * @attr api - The backend's API. The default is that of the backend that served this script.
 * @attr lang - The default is the nearest `lang`.
 * @attr query - Stands for the page's query and hash.
 * @attr oidc-url - A portal's endpoint that answers a JWT as text.
 * @attr heading-level - The level of the title, from 1 to 6. The default is 2.
 * @attr no-shadow - Renders into the page. Read once, when the element enters the page.
 * @attr attrs - Without `step`: the form's attrs, as JSON.
 * @attr v - Without `step`: the starting values, as JSON.
 * @attr labels - Without `step`: the title, buttons and other labels, as JSON.
 * @attr translations - Without `step`: texts by language, then by source text, as JSON.
 * @attr tabs-as-pages - Without `step`: each tab is a page.
 * @attr country - Without `step`: where phone numbers and addresses are from, like `CH`. The default is `FR`.
 * @attr name - Inside a `<form>`: gives it one entry of this name, with all the values as JSON.
 * @event comptex-ready - The form is there.
 * @event comptex-change - The person edited a value.
 * @event comptex-submit - The values pass the form's checks and are about to be sent. Cancelable.
 * @event comptex-done - The backend took the submission or the rejection.
 * @event comptex-error - The form could not be opened or sent.
 */
export class ComptexStep extends LitElement {
  static formAssociated = true;
  static override styles = [
    css`
      :host(:not([hidden])) {
        display: block;
      }
    `,
    stepStyles,
    fieldStyles,
  ];
  static override properties = {
    step: {},
    requestId: { attribute: 'request-id' },
    api: {},
    language: { attribute: 'lang' },
    query: {},
    oidcUrl: { attribute: 'oidc-url' },
    headingLevel: { attribute: 'heading-level', type: Number },
    attrs: {},
    v: { noAccessor: true },
    labels: {},
    translations: {},
    tabsAsPages: { attribute: 'tabs-as-pages', type: Boolean },
    country: {},
  };
  declare step?: string;
  declare requestId?: string;
  declare api?: string;
  declare query?: string;
  declare oidcUrl?: string;
  declare headingLevel?: number;
  declare noShadow: boolean;
  declare attrs?: Attrs;
  declare labels?: StepLabels;
  declare translations?: Translations;
  declare tabsAsPages?: boolean;
  declare country?: string;

  readonly #internals = this.attachInternals();
  readonly #status = Object.assign(document.createElement('div'), { className: 'cx-sr' });
  readonly #provider = new ContextProvider(this, { context: sessionContext });
  #carried?: CarriedAnswer;
  #given?: Values;
  #flow?: StepFlow;
  #opening?: Promise<void>;
  #startsOver = true;
  #disabled = false;
  #drawnWaiting = false;
  #drawnErrors = 0;

  constructor() {
    super();
    this.#status.setAttribute('role', 'status');
    // Not a Lit property: one that was set before this script loaded would come back too late for the first render.
    this.noShadow ??= false;
    // The page's form found us invalid. The browser then focuses the first wrong field, so it must be in sight.
    this.addEventListener('invalid', () => {
      const session = this.#flow?.session;
      session?.showErrors();
      // A form in pages keeps only the errors of the page that this opens.
      const root = this.#host.draw();
      if (session?.errors[0]) findField(root, session.errors[0])?.openTabs();
    });
  }

  /** The current values. Setting it starts the form over with others. */
  get v(): Values {
    return (!this.#startsOver && this.#flow?.session?.form.values()) || (this.#given ?? {});
  }

  set v(values: Values | undefined) {
    // A framework hands back what `comptex-change` gave it. Starting over would drop half-typed text.
    if (this.step || (!this.#startsOver && this.#flow?.session?.valueHistory.isEcho(values))) return;
    this.#given = values;
    this.formResetCallback();
  }

  formResetCallback(): void {
    this.#startsOver ||= !this.step;
    this.requestUpdate();
  }

  formDisabledCallback(disabled: boolean): void {
    this.#disabled = disabled;
    this.requestUpdate();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    if (this.renderRoot === this) for (const styles of [stepStyles, fieldStyles]) adoptStyles(this, styles);
    typeListeners.add(this.#remake);
    this.#flow?.client?.setActive(true);
    if (this.hasUpdated && !this.#flow?.outcome) this.requestUpdate('language', NaN);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    typeListeners.delete(this.#remake);
    this.#flow?.client?.setActive(false);
    this.#flow?.stop();
  }

  protected override createRenderRoot(): HTMLElement | DocumentFragment {
    if (!this.noShadow && !this.hasAttribute('no-shadow')) return super.createRenderRoot();
    this.#carried = carriedAnswerIn(this);
    // What else the page put inside is for browsers without scripts.
    this.replaceChildren();
    return this;
  }

  protected override async getUpdateComplete(): Promise<boolean> {
    await super.getUpdateComplete();
    await this.#opening;
    return super.getUpdateComplete();
  }

  protected override willUpdate(changed: PropertyValues): void {
    const isChanged = (...names: string[]): boolean => names.some((name) => changed.has(name));
    const startsOver = this.#startsOver || isChanged('step', 'requestId', 'api', 'query');
    if (startsOver) this.#startFlow();
    const flow = this.#flow!;
    const { client } = flow;
    if (
      (startsOver ||
        isChanged(
          'language',
          ...(client ? ['oidcUrl'] : ['attrs', 'labels', 'translations', 'tabsAsPages', 'country']),
        )) &&
      !flow.outcome
    ) {
      if (client) client.api = this.#createApi();
      if (client || this.attrs) this.#opening = flow.open(() => (client ? client.open() : this.#ownSetup()));
    }
    // The last session stays, for fields that are still in the page.
    if (flow.session) this.#provider.setValue(flow.session);
  }

  protected override updated(): void {
    this.#reportToHostForm();
  }

  protected override render(): TemplateResult {
    const flow = this.#flow!;
    const { session } = flow;
    this.#drawnWaiting = Boolean(session && isWaitingForChange(session));
    this.#drawnErrors = session?.errors.length ?? 0;
    return stepView({
      flow,
      texts: session?.texts ?? this.#host.texts(),
      status: this.#status,
      root: this.renderRoot,
      level: this.#level(),
      disabled: this.#disabled,
      hostedPage: flow.client && this.#hostedPage(flow.client.api),
      hostForm: flow.client ? null : this.#internals.form,
    });
  }

  readonly #host: FlowHost = {
    ownTypes,
    headingLevel: () => this.#level(),
    texts: () => startTexts(languageOf(this)),
    draw: () => {
      this.requestUpdate();
      this.performUpdate();
      return this.renderRoot.querySelector('.cx')!;
    },
    go: (stop) => this.#flow!.go(stop),
    emit: (type, detail) => this.dispatchEvent(new StepEvent(type, detail)),
    // A new node each time, so that the same words are said again.
    announce: (text) =>
      this.#status.replaceChildren(Object.assign(document.createElement('div'), { textContent: text })),
    edited: (name) => {
      const { session, client } = this.#flow!;
      if (!session) return;
      if (this.#drawnErrors || this.#drawnWaiting !== isWaitingForChange(session)) this.requestUpdate();
      client?.edited();
      this.#reportToHostForm();
      const values = session.valueHistory.snapshot();
      this.#host.emit('comptex-change', {
        name,
        get v() {
          return values();
        },
      });
    },
  };

  readonly #remake = (): void => {
    const session = this.#flow?.session;
    session?.reopen(session.setup);
    this.requestUpdate();
  };

  #level(): number {
    return Math.max(1, Math.trunc(this.headingLevel || 2));
  }

  #hostedPage({ root }: Api): URL {
    const path = [this.step!, this.requestId || 'new'].map(encodeURIComponent).join('/');
    return new URL(`../${path}?${new URLSearchParams(this.query ?? location.search)}`, root);
  }

  #createApi(): Api {
    return createApi(this.api ?? defaultApi, languageOf(this), this.oidcUrl);
  }

  #startFlow(): void {
    this.#startsOver = false;
    this.#flow?.stop();
    this.#flow?.client?.setActive(false);
    const query = String(new URLSearchParams(this.query ?? location.search));
    const target = { step: this.step!, id: this.requestId || 'new', query, params: String(paramsOf(this.query)) };
    this.#flow = new StepFlow(
      this.#host,
      this.step ? new StepClient(this.#createApi(), target, this.#carried) : undefined,
    );
    this.#carried = undefined;
    this.#flow.client?.setActive(true);
  }

  #ownSetup(): Promise<FormSetup> {
    const { attrs, labels, translations, country, tabsAsPages } = this;
    return setupFromPage(
      { attrs, labels, translations, country, tabsAsPages, v: this.#given },
      this,
      paramsOf(this.query),
    );
  }

  #reportToHostForm(): void {
    const { session, client, pages } = this.#flow!;
    if (!session || client || !this.#internals.form) return;
    reportToHostForm(this.#internals, this.getAttribute('name'), session, this.renderRoot);
    pages?.holdBack(this.#internals);
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'comptex-step': ComptexStep;
  }
}
