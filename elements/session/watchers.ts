export type Watcher = () => void;

/** The key of those who watch every attr. */
export const ANY = Symbol();

export type WatchKey = string | typeof ANY;

/** Listeners by attr name, so that a keystroke renders only what depends on its attr. */
export class Watchers {
  readonly #byKey = new Map<WatchKey, Set<Watcher>>();

  /** Returns the function that removes the listener. */
  add(key: WatchKey, watcher: Watcher): () => void {
    const watchers = this.#byKey.get(key) ?? new Set();
    this.#byKey.set(key, watchers.add(watcher));
    return () => watchers.delete(watcher);
  }

  /** Without names, tells everyone. */
  notify(names?: Iterable<string>): void {
    const keys: Iterable<WatchKey> = names ? [...names, ANY] : this.#byKey.keys();
    for (const key of keys) for (const watcher of [...(this.#byKey.get(key) ?? [])]) watcher();
  }
}
