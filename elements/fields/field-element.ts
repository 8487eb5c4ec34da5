import { html, nothing } from 'lit';
import type { Attr } from '../model/attr.ts';
import type { Problem } from '../model/check.ts';
import type { FieldState } from '../model/field-state.ts';
import type { Texts } from '../model/texts.ts';
import { uiTypeOf } from '../model/ui-type.ts';
import { findChoice, isEmpty } from '../model/values.ts';
import { choicesOf } from '../session/choice-source.ts';
import { pressEnded } from '../session/press.ts';
import { SessionElement } from '../session/session-element.ts';
import { adoptStyles } from '../session/styles.ts';
import type { Row } from '../session/text-element.ts';
import type { Control, Field, FieldType } from './field.ts';
import { describedBy, frame } from './frame.ts';
import { fieldLabel, labelled } from './label.ts';
import { fieldTypeOf, liveFields } from './registry.ts';

export type BuiltInField = FieldType<FieldElement>;

/** Makes a field of an item or a cell of a list. `name` is like `guests.0.mail`. */
export interface Binding extends Pick<
  FieldState,
  'name' | 'attr' | 'input' | 'opened' | 'required' | 'readOnly' | 'problems'
> {
  /** Set for a cell. */
  column?: string;
  /** The row that holds it, over those that hold its list. */
  row?: Row;
  /** The id of the list's own error, when this field is the place to fix it. */
  listErrorId?: string;
  set(input: unknown, faults: Problem[]): void;
}

/** What a field needs of the `<comptex-tabs>` around it. */
interface Tabs extends Element {
  open(inner: Element): void;
}

const FOCUSABLE =
  ':is(input, select, textarea, button, output, iframe):not([hidden], :disabled, .cx-tip-button, [tabindex="-1"])';

function setAttribute(element: Element, name: string, value: string | false | undefined): void {
  if (typeof value !== 'string') element.removeAttribute(name);
  else if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}

/** One attr in the form: it finds the control of the uiType, and decides when an error shows. */
export class FieldElement extends SessionElement implements Field {
  static override properties = { attrName: {}, spanningTitle: {}, binding: {} };
  declare attrName: string;
  /** The title of an earlier field with `title_rowspan`, which also labels this one. */
  declare spanningTitle?: string;
  declare binding?: Binding;
  /** The help or warning that is open, and whether a click holds it open. */
  tip?: { kind: string; pinned: boolean };
  /** Keeps its last value while the attr's branch is inactive, since a control's async work may still read it. */
  state!: FieldState | Binding;
  control?: Control;
  #type?: BuiltInField;
  #loadFailed = false;
  #edited = false;
  #revealed = false;
  #forcedInSight = false;
  #seenAttempts?: number;
  #sight?: ResizeObserver;

  constructor() {
    super();
    this.addEventListener(
      'focusout',
      ({ relatedTarget }) => this.contains(relatedTarget as Node) || void this.#leave(),
    );
  }

  get name(): string {
    return this.binding?.name ?? this.attrName;
  }

  get controlId(): string {
    return this.session.idPrefix + encodeURIComponent(this.name);
  }

  get attr(): Attr {
    return this.state.attr;
  }

  get input(): unknown {
    return this.state.input;
  }

  get required(): boolean {
    return this.state.required;
  }

  get readOnly(): boolean {
    return this.state.readOnly;
  }

  get texts(): Texts {
    return this.session.texts;
  }

  get label(): string {
    return fieldLabel(this.attr, this.name, this.spanningTitle);
  }

  /** Shown or not, with those of items and cells. */
  get problems(): Problem[] {
    return this.binding?.problems ?? this.session.problemsOf(this.name);
  }

  /** The error to show under this field's own label. */
  get error(): Problem | undefined {
    return this.#revealed ? this.problems.find(({ path }) => !path?.length) : undefined;
  }

  get invalid(): boolean {
    return Boolean(this.error ?? this.binding?.listErrorId);
  }

  /** A list gives the faults of its items, each with its path. */
  set(input: unknown, fault?: string | Problem[]): void {
    if (this.readOnly) return;
    this.#edited = true;
    const faults = Array.isArray(fault) ? fault : fault ? [{ code: 'input', message: fault }] : [];
    const { session, attr, binding } = this;
    if (binding) return binding.set(input, faults);
    session.set(this.name, input, faults);
    this.state = session.form.get(this.name) ?? this.state;
    const { value } = this.state as FieldState;
    // Half-typed text in an autocomplete is a fault, and must not trigger `onChange`.
    if (!attr.onChange || faults.length) return;
    const choice =
      attr.oneOf_async && !isEmpty(value)
        ? choicesOf(session).find(attr, value, () => {})
        : findChoice(attr.oneOf, value);
    attr.onChange(session.liveValues(), value, choice);
  }

  /** Shows the error at once, for a fault that does not come from typing: a refused file. */
  showError(): void {
    this.#revealed = true;
    const { error, texts, label } = this;
    if (error) this.session.host.announce(labelled(texts, label, error.message));
    this.refresh();
  }

  wire(input: Element, suffix?: string): void {
    const set = (name: string, value: string | false | undefined): void => setAttribute(input, name, value);
    const ending = suffix ? `-${suffix}` : '';
    set('id', this.controlId + ending);
    set('name', this.name + ending);
    set('aria-describedby', describedBy(this));
    set('aria-invalid', String(this.invalid));
    // With `required`, Firefox tells screen readers that an untouched checkbox is invalid, and the form too.
    set('aria-required', this.required && 'true');
  }

  focusTarget(): HTMLElement | undefined {
    const candidates = [...this.querySelectorAll<HTMLElement>(FOCUSABLE)];
    return (
      candidates.find((one) => one.matches('[type=radio]:checked')) ??
      candidates.find((one) => one.matches('[aria-invalid=true]')) ??
      candidates[0]
    );
  }

  openTabs(): void {
    for (let tabs = this.closest<Tabs>('comptex-tabs'); tabs; tabs = tabs.parentElement!.closest('comptex-tabs'))
      tabs.open(this);
  }

  override focus(): void {
    this.openTabs();
    // The label and the error must be in sight too, not just the input.
    this.scrollIntoView({ block: 'center' });
    this.focusTarget()?.focus();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    liveFields.add(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    liveFields.delete(this);
    this.#sight?.disconnect();
    this.#sight = undefined;
    this.control?.release?.();
  }

  protected override render(): unknown {
    const { session, binding } = this;
    if (!binding) this.watch(this.name);
    const state = binding ?? session.form.get(this.name);
    this.#decideOnError();
    this.hidden =
      !state || Boolean(state.attr.hidden) || ('visible' in state && !state.visible && !this.#forcedInSight);
    if (!state || this.hidden) {
      this.control?.release?.();
      return nothing;
    }
    this.state = state;
    this.toggleAttribute('data-invalid', this.invalid);
    setAttribute(this, 'data-width', this.attr.uiOptions?.width);
    if (this.attr.onVisible && !this.#sight) this.#watchSight();
    const control = this.#findControl();
    if (control?.styles) adoptStyles(this, control.styles);
    const failure = (): unknown => html`<div class="cx-broken" role="alert">${this.texts.message('brokenField')}</div>`;
    return control
      ? frame(this, control)
      : this.#loadFailed
        ? frame(this, { layout: 'group', showsReadOnly: true, render: failure })
        : nothing;
  }

  /** An error shows after leaving an edited field or after a submit. Once fixed, it waits for one of those again. */
  #decideOnError(): void {
    const { attempts } = this.session;
    // In a form in pages, an attempt is about the open page only.
    const isTried = attempts !== (this.#seenAttempts ?? attempts) && !this.closest('.cx-page[hidden]');
    this.#revealed = this.problems.length > 0 && (this.#revealed || isTried);
    this.#seenAttempts = attempts;
    // The person could not fix an error in a field that `uiHidden` hides.
    this.#forcedInSight ||= this.#revealed;
  }

  #findControl(): Control | undefined {
    if (this.#loadFailed) return undefined;
    const type = fieldTypeOf(uiTypeOf(this.attr));
    if (type instanceof Promise) {
      this.session.waitFor(type.catch(() => (this.#loadFailed = true)).then(this.refresh));
      return undefined;
    }
    if (type !== this.#type) {
      this.control?.release?.();
      this.control = type(this);
      this.#type = type;
    }
    return this.control;
  }

  /** A field has a size only while it is active and its tab is open. */
  #watchSight(): void {
    let wasVisible = false;
    this.#sight = new ResizeObserver(([entry]) => {
      const isVisible = entry!.contentRect.width > 0;
      // In a later task, since the function may change the layout.
      if (isVisible && !wasVisible) setTimeout(() => this.attr.onVisible?.(this.session.liveValues(), this));
      wasVisible = isVisible;
    });
    this.#sight.observe(this);
  }

  async #leave(): Promise<void> {
    const { session } = this;
    // Also lets a render that removes the focused input end first.
    await pressEnded();
    // Switching to another window, to copy a value, is not leaving.
    if (!this.isConnected || this.hidden || this.contains((this.getRootNode() as Document).activeElement)) return;
    const state = session.form.get(this.name);
    if (this.#edited && state?.attr.normalize && !state.problems.length) session.fill(this.name, state.value);
    this.attr.onFocusOut?.(session.liveValues());
    if (this.#edited && !this.#revealed && this.problems.length) this.showError();
  }
}
