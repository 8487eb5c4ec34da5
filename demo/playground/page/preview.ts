// The live form.
import type { GoodForm } from '../review/review.ts';
import { byId } from './element.ts';
import { clearInspector, inspect } from './inspector.ts';
import { keepFragment } from './own-links.ts';
import { createStep, formOf, propertiesOf, type Step } from './step.ts';

export class Preview {
  /** The last good form. */
  form?: GoodForm;
  #step?: Step;
  #lang = 'en';
  /** The values that the confirmation is about, as JSON. */
  #sent?: string;

  constructor() {
    const sheet = byId('sheet');
    for (const type of ['comptex-ready', 'comptex-change', 'comptex-error']) {
      sheet.addEventListener(type, () => this.#inspect(type));
    }
    sheet.addEventListener('click', keepFragment);
    sheet.addEventListener('comptex-submit', () => {
      this.#sent = JSON.stringify(this.#step?.v);
      byId('sent').textContent = 'The form passes its checks. Nothing was sent: there is no backend here.';
      byId('sent').scrollIntoView({ block: 'nearest' });
    });
    byId('restart').addEventListener('click', () => this.form && this.#start(this.form));
  }

  /** What was typed stays, unless the stored values are others. */
  show(form: GoodForm): void {
    const { values } = form.setup;
    const [step, before] = [this.#step, this.form];
    this.form = form;
    if (!step || JSON.stringify(values) !== JSON.stringify(before?.setup.values)) this.#start(form);
    else Object.assign(step, propertiesOf({ ...form.setup, attrs: form.attrs }));
  }

  clear(): void {
    this.#step?.remove();
    this.form = this.#step = undefined;
    byId('sent').textContent = '';
    byId('stage').scrollTop = 0;
    clearInspector();
  }

  /** Says whether the editors are ahead of the form. */
  setBehind(isBehind: boolean): void {
    const state = !isBehind ? 'Live' : this.form ? 'Last good form' : 'No form yet';
    Object.assign(byId('freshness'), { textContent: state, className: isBehind ? 'pill behind' : 'pill' });
  }

  setLanguage(lang: string): void {
    this.#lang = lang;
    if (this.#step) this.#step.lang = lang;
  }

  #start({ setup, attrs }: GoodForm): void {
    this.#step = createStep({ ...setup, attrs }, this.#lang);
    byId('sheet').replaceChildren(this.#step);
  }

  #inspect(cause: string): void {
    if (!this.form || !this.#step) return;
    const [{ v }, model] = [this.#step, formOf(this.#step)];
    // After a submit a list drops its blank rows, which is a change, but of no value.
    const isStillTrue = cause === 'comptex-change' && JSON.stringify(v) === this.#sent && !model?.errors().length;
    if (!isStillTrue) byId('sent').textContent = '';
    void inspect(this.form, v, model, this.#lang);
  }
}
