// Group commit: each commit waits for the disk, so the writes of one turn of the event loop share a transaction.
import { ServiceDownError } from '../errors.ts';

/** Runs `work` as one transaction. If it throws, nothing is written. */
type Transact<Handle> = <T>(work: (handle: Handle) => T) => Promise<T>;

interface Write<Handle> {
  work(handle: Handle): unknown;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

export interface GroupCommit<Handle> {
  /** Writes run in the order of their calls, and each sees those before it. `work` may run more than once. */
  write: Transact<Handle>;
  /** Starts the waiting writes now. */
  flush(): void;
}

export function groupCommit<Handle>(transact: Transact<Handle>): GroupCommit<Handle> {
  const waiting: Write<Handle>[] = [];

  async function commit(writes: Write<Handle>[]): Promise<void> {
    try {
      const results = await transact((handle) => writes.map(({ work }) => work(handle)));
      writes.forEach(({ resolve }, at) => resolve(results[at]));
    } catch (error) {
      // The fault of one write must not fail the others.
      const failsAll = writes.length === 1 || error instanceof ServiceDownError;
      for (const write of writes) void (failsAll ? write.reject(error) : commit([write]));
    }
  }

  function flush(): void {
    if (waiting.length > 0) void commit(waiting.splice(0));
  }

  return {
    flush,
    write: <T>(work: (handle: Handle) => T) =>
      new Promise<T>((resolve, reject) => {
        if (waiting.push({ work, resolve, reject }) === 1) setImmediate(flush);
      }),
  };
}
