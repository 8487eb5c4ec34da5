import type { MessageParams } from '../../model/texts.ts';
import { sameValue } from '../../model/values.ts';
import type { FieldElement } from '../field-element.ts';
import { entryLabel } from './bindings.ts';
import { adoptEntries, isBlank, newEntry, under, type Entry } from './entries.ts';

/** A list's entries, with add, remove and move. Each action is announced, and moves the focus to a sensible place. */
export class ListEditor {
  entries: Entry[] = [];
  readonly #field: FieldElement;
  /** The field's input when the entries were last synchronised with it. */
  #known?: { input: unknown };
  #attempts: number;

  constructor(field: FieldElement) {
    this.#field = field;
    this.#attempts = field.session.attempts;
  }

  get canAdd(): boolean {
    return this.#field.attr.uiOptions?.addable !== false;
  }

  get isFull(): boolean {
    return this.entries.length >= (this.#field.attr.maxlength ?? Infinity);
  }

  /** A required list always shows one entry, so its only blank entry cannot be removed. */
  get canRemove(): boolean {
    const { attr, required } = this.#field;
    const isStarter = required && this.entries.length === 1 && isBlank(attr, this.entries[0]!.input);
    return attr.uiOptions?.removable !== false && !isStarter;
  }

  /** Before each render: rebuilds the entries if the input was changed from outside. */
  follow(): void {
    const { input, session, required } = this.#field;
    if (!this.#known || (input !== this.#known.input && !sameValue(input, this.#known.input)))
      this.entries = adoptEntries(this.#field, this.entries);
    this.#known = { input };
    if (required && !this.entries.length) this.#start();
    if (this.#attempts !== session.attempts) queueMicrotask(() => void this.#closeGaps());
    this.#attempts = session.attempts;
  }

  /** Sets the field's input. It includes blank entries, so that an error's index is that of the row on screen. */
  readonly give = (): void => {
    const input = this.entries.map((entry) => entry.input);
    const faults = this.entries.flatMap((entry, index) => under(index, entry.faults));
    this.#known = { input };
    this.#field.set(input, faults);
  };

  add(): void {
    const index = this.entries.push(this.#newEntry()) - 1;
    this.give();
    this.#announce('added', { item: entryLabel(this.#field, index) });
    void this.#focusEntry(index);
  }

  remove(index: number): void {
    this.entries.splice(index, 1);
    this.give();
    this.#announce('removed', { item: entryLabel(this.#field, index) });
    void this.#focusEntry(Math.max(0, Math.min(index, this.entries.length - 1)));
  }

  /** The focus stays on the button, for the next press. */
  move(index: number, step: 1 | -1, button: HTMLElement): void {
    const { entries } = this;
    if (!entries[index + step]) return;
    entries.splice(index + step, 0, ...entries.splice(index, 1));
    this.give();
    this.#announce('moved', { rank: index + step + 1, count: entries.length });
    void this.#rendered().then(() => button.focus());
  }

  #newEntry(): Entry {
    return newEntry(this.#field.attr, this.#field.session.setup.context);
  }

  #start(): void {
    const { attr, binding, session, name } = this.#field;
    const entry = this.#newEntry();
    this.entries = [entry];
    if (isBlank(attr, entry.input)) return;
    // The defaults that show must be in the form too. Not during this render, and not as the person's edit.
    queueMicrotask(() => (binding ? this.give() : session.fill(name, [entry.input])));
  }

  /** Removes blank entries. They are not sent, so the indexes in the server's errors would miss their rows. */
  async #closeGaps(): Promise<void> {
    const { attr, session } = this.#field;
    const filled = this.entries.filter(({ input }) => !isBlank(attr, input));
    if (session.errors.length || filled.every((entry, index) => entry === this.entries[index])) return;
    const hadFocus = this.#field.matches(':focus-within');
    this.entries = filled;
    this.give();
    await this.#rendered();
    if (hadFocus && !this.#field.matches(':focus-within')) await this.#focusEntry(0);
  }

  #announce(key: string, params: MessageParams): void {
    const { session, texts } = this.#field;
    session.host.announce(texts.message(`list.${key}`, params));
  }

  /** A nested list renders again after each list that holds it, so this waits for all of them. */
  async #rendered(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve));
  }

  async #focusEntry(index: number): Promise<void> {
    const field = this.#field;
    await this.#rendered();
    const inner = (): FieldElement[] =>
      [...field.querySelectorAll<FieldElement>('comptex-field')].filter(({ name }) =>
        `${name}.`.startsWith(`${field.name}.${index}.`),
      );
    if (inner().some(({ control }) => !control)) await field.session.settled().then(() => this.#rendered());
    const target = inner().find(({ readOnly }) => !readOnly) ?? inner()[0];
    const fallback = field.querySelector<HTMLElement>(':scope > fieldset > .cx-list-actions')!;
    (target?.focusTarget() ?? fallback.querySelector('button') ?? fallback).focus();
  }
}
