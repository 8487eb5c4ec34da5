/** Runs work once all earlier work that shares a key with it has ended. */
export type KeyedLock = <Result>(keys: string[], work: () => Promise<Result>) => Promise<Result>;

export function createKeyedLock(): KeyedLock {
  const latest = new Map<string, Promise<unknown>>();
  return function inTurn(keys, work) {
    const result = Promise.all(keys.map((key) => latest.get(key))).then(work);
    const ended: Promise<unknown> = Promise.allSettled([result]).then(() => {
      for (const key of keys) if (latest.get(key) === ended) latest.delete(key);
    });
    for (const key of keys) latest.set(key, ended);
    return result;
  };
}
