import { createContext } from '@lit/context';
import type { Values } from '../model/attr.ts';
import type { Problem } from '../model/check.ts';
import { Form } from '../model/form.ts';
import type { FieldError } from '../model/protocol.ts';
import type { Texts } from '../model/texts.ts';
import { holds, isPassword } from '../model/ui-type.ts';
import { valueIn } from '../model/values.ts';
import type { FormSetup, Stop } from './form-setup.ts';
import { ValueHistory } from './value-history.ts';
import { ANY, Watchers, type WatchKey } from './watchers.ts';

export interface SessionHost {
  /** Says something to screen readers. */
  announce(text: string): void;
  edited(name: string): void;
  /** The uiTypes that the page has registered. */
  ownTypes?(): string[];
  /** Of the step's title. */
  headingLevel?(): number;
  /** Renders now. */
  draw?(): unknown;
  /** Opens another step in place of this one. */
  go?(stop: Stop): void;
}

/** Ids must differ between the steps of a page that have no shadow root. */
let sessionCount = 0;

/** The state of one open form, which the fields, tabs and texts of a step share. */
export class Session<Setup extends FormSetup = FormSetup> {
  readonly idPrefix = `comptex${++sessionCount}-`;
  readonly host: SessionHost;
  readonly watchers = new Watchers();
  readonly valueHistory = new ValueHistory(() => this.form.values());
  /** Called when the form has been sent. */
  readonly afterSubmit = new Set<() => void>();
  setup!: Setup;
  form!: Form;
  /** The status shown while a submit waits for the proof of work. */
  declare waitingFor?: string;
  /** The accounts that a `homonym` field has found, for labels. */
  declare homonyms?: Values[];
  /** What a `homonym` field adds to a submit's body. */
  declare duplicateAnswers?: () => Values;
  /** How many times the person has tried to submit. */
  attempts = 0;
  /** The errors of the last attempt that are not fixed yet. */
  errors: FieldError[] = [];
  #serverErrors: FieldError[] = [];
  readonly #loading = new Set<Promise<unknown>>();

  constructor(setup: Setup, host: SessionHost) {
    this.host = host;
    this.reopen(setup);
  }

  get texts(): Texts {
    return this.setup.context.texts;
  }

  /** Takes other attrs or another language, and keeps what the person has entered. */
  reopen(setup: Setup): void {
    const form = new Form(setup.attrs, { ...setup, ownTypes: this.host.ownTypes?.() });
    for (const [name, { input, problem }] of (this.form as Form | undefined)?.edits ?? [])
      form.set(name, input, problem);
    this.setup = setup;
    this.form = form;
    this.#dropFixedErrors();
    this.watchers.notify();
  }

  /** Puts a value in without it being the person's edit. */
  fill(name: string, input: unknown, problem?: Problem | Problem[]): void {
    const changes = this.form.set(name, input, problem);
    this.valueHistory.record(changes);
    this.#serverErrors = this.#serverErrors.filter(({ attrName }) => attrName !== name);
    this.#dropFixedErrors();
    this.watchers.notify(changes.keys());
  }

  set(name: string, input: unknown, problem?: Problem | Problem[]): void {
    this.fill(name, input, problem);
    this.host.edited(name);
  }

  problemsOf(name: string): Problem[] {
    const state = this.form.get(name);
    return state?.problems.length
      ? state.problems
      : state
        ? this.#serverErrors.filter(({ attrName }) => attrName === name)
        : [];
  }

  /** Makes every error show: the form's own, or those that the server answered. */
  showErrors(fromServer?: FieldError[]): void {
    this.attempts++;
    // Only the server can check some values of the address. The person must then be able to fix them.
    for (const { attrName } of fromServer ?? []) this.form.unfix(attrName);
    this.#serverErrors = fromServer ?? [];
    this.errors = fromServer ?? this.form.errors();
    this.watchers.notify();
  }

  /** A live `v`. Writing to it edits the form, and `onRead` is told which attrs are read. It holds no password. */
  liveValues(onRead?: (key: WatchKey) => void): Values {
    const read = (name: string | symbol): unknown => {
      if (typeof name !== 'string') return undefined;
      onRead?.(name);
      const state = this.form.get(name);
      if (state) return holds(state.attr, isPassword) ? undefined : state.value;
      return this.form.plan.attrs.has(name) ? undefined : valueIn(this.setup.opened, name);
    };
    const write = (name: string | symbol, value?: unknown): true => {
      this.set(String(name), value);
      return true;
    };
    return new Proxy<Values>(
      {},
      {
        get: (_, name) => read(name),
        has: (_, name) => read(name) !== undefined,
        set: (_, name, value) => write(name, value),
        deleteProperty: (_, name) => write(name),
        ownKeys: () => (onRead?.(ANY), Object.keys({ ...this.setup.opened, ...this.form.values() })),
        getOwnPropertyDescriptor: (_, name) =>
          read(name) === undefined
            ? undefined
            : { value: read(name), enumerable: true, configurable: true, writable: true },
      },
    );
  }

  /** The step is not ready before this work ends. */
  waitFor(work: Promise<unknown>): void {
    const tracked: Promise<unknown> = Promise.allSettled([work]).then(() => this.#loading.delete(tracked));
    this.#loading.add(tracked);
  }

  async settled(): Promise<void> {
    while (this.#loading.size) await Promise.all(this.#loading);
  }

  #dropFixedErrors(): void {
    this.errors = this.errors.flatMap(({ attrName, path }) => {
      const problem = this.problemsOf(attrName).find((one) => String(one.path) === String(path));
      return problem ? [{ ...problem, attrName }] : [];
    });
  }
}

export const sessionContext = createContext<Session>(Symbol('comptex'));
