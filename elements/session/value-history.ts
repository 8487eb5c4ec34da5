import type { Values } from '../model/attr.ts';
import type { Changes } from '../model/form.ts';
import { isEmpty, sameValue } from '../model/values.ts';

interface Moment {
  /** The values that the next edit replaced. */
  replaced?: Changes;
  next?: Moment;
}

/** How late a page may hand back the values of an event. */
const ECHO_MS = 2000;

/** Records what each edit replaced. An event's values are rebuilt from that when read, not copied at each keystroke. */
export class ValueHistory {
  readonly #current: () => Values;
  #now: Moment = {};
  #recent: { at: number; values: () => Values }[] = [];

  constructor(current: () => Values) {
    this.#current = current;
  }

  record(replaced: Changes): void {
    this.#now.replaced = replaced;
    this.#now = this.#now.next = {};
  }

  snapshot(): () => Values {
    const start = this.#now;
    let values: Values | undefined;
    const snapshot = { at: performance.now(), values: () => (values ??= this.#valuesAt(start)) };
    this.#recent = [...this.#stillRecent(), snapshot];
    return snapshot.values;
  }

  /** Whether these are the current values, or those that an event has just given. They may be JSON text. */
  isEcho(given: unknown): boolean {
    const matches = (values: Values): boolean =>
      sameValue(given, typeof given === 'string' ? JSON.stringify(values) : values);
    return matches(this.#current()) || this.#stillRecent().some((one) => matches(one.values()));
  }

  #stillRecent(): { at: number; values: () => Values }[] {
    return this.#recent.filter(({ at }) => performance.now() - at < ECHO_MS).slice(-30);
  }

  #valuesAt(start: Moment): Values {
    const then: Changes = new Map();
    for (let moment = start; moment.next; moment = moment.next) {
      for (const [name, value] of moment.replaced!) if (!then.has(name)) then.set(name, value);
    }
    const entries = Object.entries({ ...this.#current(), ...Object.fromEntries(then) });
    return Object.fromEntries(entries.filter(([, value]) => !isEmpty(value)));
  }
}
