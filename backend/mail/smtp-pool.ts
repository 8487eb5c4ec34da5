// Shares out the connections to a relay. Nodemailer's own pool has no priorities, and does not learn a relay's limit.

export interface Connection {
  close(): void;
}

export interface Pool<Open extends Connection> {
  /** Awaited mails go first, and the last connection is kept for them. */
  acquire(isAwaited: boolean, signal?: AbortSignal): Promise<Open>;
  release(connection: Open): void;
  /**
   * Gives up a connection that the relay turned away. True if others are open: the relay then limits their number,
   * and the pool keeps to that for a while.
   */
  shrink(connection: Open): boolean;
  isInUse(): boolean;
  close(): void;
}

const shrunkMs = 60_000;

export function createPool<Open extends Connection>(size: number, open: () => Open): Pool<Open> {
  /** Whether each carries an awaited mail. */
  const busy = new Map<Open, boolean>();
  const idle: Open[] = [];
  const waiting = new Set<{ isAwaited: boolean; give(connection: Open): void }>();
  let limit = size;
  let regrowth: NodeJS.Timeout | undefined;

  function hasRoom(isAwaited: boolean): boolean {
    const ordinary = [...busy.values()].filter((awaited) => !awaited).length;
    return busy.size < limit && (isAwaited || ordinary < Math.max(1, limit - 1));
  }

  function dispatch(): void {
    for (const waiter of [...waiting].sort((a, b) => Number(b.isAwaited) - Number(a.isAwaited))) {
      if (!hasRoom(waiter.isAwaited)) return;
      // The last one used, so that a quiet site keeps one connection open and not all.
      const connection = idle.pop() ?? open();
      waiting.delete(waiter);
      busy.set(connection, waiter.isAwaited);
      waiter.give(connection);
    }
  }

  function setLimit(count: number): void {
    limit = count;
    clearTimeout(regrowth);
    if (limit < size) regrowth = setTimeout(() => setLimit(size), shrunkMs).unref();
    dispatch();
  }

  return {
    acquire: (isAwaited, signal) =>
      new Promise((resolve, reject) => {
        signal?.throwIfAborted();
        function leave(): void {
          waiting.delete(waiter);
          reject(signal?.reason);
        }
        function give(connection: Open): void {
          signal?.removeEventListener('abort', leave);
          resolve(connection);
        }
        const waiter = { isAwaited, give };
        signal?.addEventListener('abort', leave);
        waiting.add(waiter);
        dispatch();
      }),
    release(connection) {
      if (busy.delete(connection)) idle.push(connection);
      dispatch();
    },
    shrink(connection) {
      busy.delete(connection);
      connection.close();
      const others = busy.size + idle.length;
      setLimit(others || size);
      return others > 0;
    },
    isInUse: () => busy.size > 0,
    close() {
      clearTimeout(regrowth);
      for (const connection of [...idle.splice(0), ...busy.keys()]) connection.close();
    },
  };
}
