// The `v` that validators and bounds read. It notes who reads what, so that an edit checks again only those attrs.
import type { Values } from './attr.ts';
import { isEmpty, sameValue } from './values.ts';

/** Read by whoever lists the values. */
const ALL = Symbol();

export class CurrentValues {
  /** The attr that is being checked. */
  reader = '';
  /** The attrs that have read a value which has changed since. */
  readonly outdated = new Set<string>();
  readonly #values: Values = Object.create(null);
  readonly #readers = new Map<PropertyKey, Set<string>>();
  readonly v = new Proxy(this.#values, {
    get: (values, name) => this.#noted(name, values[name as string]),
    has: (values, name) => this.#noted(name, name in values),
    ownKeys: (values) => this.#noted(ALL, Object.keys(values)),
  });

  set(name: string, value: unknown): void {
    if (sameValue(this.#values[name], value)) return;
    if (isEmpty(value)) delete this.#values[name];
    else this.#values[name] = value;
    for (const key of [name, ALL]) this.#readers.get(key)?.forEach((reader) => this.outdated.add(reader));
  }

  #noted<T>(key: PropertyKey, answer: T): T {
    this.#readers.set(key, (this.#readers.get(key) ?? new Set<string>()).add(this.reader));
    return answer;
  }
}
