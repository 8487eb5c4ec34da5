// Runs reloads one at a time. Any number asked for during one are merged into a single next one.
import type { Logger } from 'pino';
import { redact } from '../redact.ts';
import { explain } from './failures.ts';

export interface Reloader {
  ask(cause: { signal: string } | { files: string[] }): void;
  /** Gives up the one in progress. */
  close(): void;
}

export interface ReloadOptions {
  /** Must not take effect once `signal` is aborted. Each call of `beginStep` starts the time limit anew. */
  reload(signal: AbortSignal, beginStep: () => void): Promise<void>;
  log: Logger;
  /** For a person at a terminal, to whom the log's escaped lines are hard to read. */
  tell(text: string): void;
}

/** More than LDAP and MongoDB take to give up by default, so that their own reasons show. */
const patienceSeconds = 20;
/**
 * The limit before the first `beginStep`. On a busy machine, starting Node takes long through no fault of the
 * config.
 */
const startSeconds = 120;

export function createReloader({ reload, log, tell }: ReloadOptions): Reloader {
  let next: object | undefined;
  let running: AbortController | undefined;
  let isClosed = false;

  async function attempt(cause: object, controller: AbortController): Promise<void> {
    log.info(cause, 'Reloading the config');
    const late = new Error(`The config did not load and open its services within ${patienceSeconds} seconds.`);
    let timer = setTimeout(() => controller.abort(), startSeconds * 1000);
    function beginStep(): void {
      clearTimeout(timer);
      timer = setTimeout(() => controller.abort(), patienceSeconds * 1000);
    }
    const { signal } = controller;
    try {
      await Promise.race([
        new Promise((_, reject) => (signal.onabort = () => reject(late))),
        reload(signal, beginStep),
      ]);
      log.info('The config is reloaded');
      tell('The config is reloaded.');
    } catch (error) {
      if (isClosed) return;
      const reason = explain(error);
      log.error({ reason: redact(reason) }, 'The new config is refused, and the old one stays');
      tell(`The new config is refused, and the old one stays.\n${reason}`);
    } finally {
      clearTimeout(timer);
    }
  }

  async function run(): Promise<void> {
    while (next && !isClosed) {
      const cause = next;
      next = undefined;
      await attempt(cause, (running = new AbortController()));
    }
    running = undefined;
  }

  return {
    ask(cause) {
      next = cause;
      if (!running) void run();
    },
    close() {
      isClosed = true;
      running?.abort();
    },
  };
}
