// Keeps one page of the inbox up to date, by long polling.
import type { InboxAnswer } from '../../model/inbox-protocol.ts';
import { ApiError, type Api } from '../../session/api.ts';

export interface Page extends InboxAnswer {
  /** The `after` of the next page. */
  next?: string;
}

export interface PageListener {
  show(page: Page): unknown;
  /** Answers whether to try again. */
  fail(error: unknown): boolean;
}

/** The backend ends a wait after 25 seconds. */
const PATIENCE_MS = 45_000;
const PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 30_000;

/** In place of `AbortSignal.any`, which Safari has only since 17.4. */
function withTimeout(signal: AbortSignal): { signal: AbortSignal; release(): void } {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timer = setTimeout(abort, PATIENCE_MS);
  signal.addEventListener('abort', abort);
  return {
    signal: controller.signal,
    release: () => (clearTimeout(timer), signal.removeEventListener('abort', abort)),
  };
}

/** Goes on until `signal` aborts, or until a failure that is not worth another try. */
export async function followPage(
  api: Api,
  asked: URLSearchParams,
  listener: PageListener,
  signal: AbortSignal,
): Promise<void> {
  let version: string | null | undefined;
  for (let failures = 0; !signal.aborted;) {
    const query = new URLSearchParams(asked);
    if (version) query.set('poll', version);
    let headers: Headers | undefined;
    const wait = withTimeout(signal);
    try {
      const answer = await api.call<InboxAnswer>(['inbox'], {
        query,
        signal: wait.signal,
        readHeaders: (answered) => (headers = answered),
      });
      if (signal.aborted) return;
      await listener.show({ ...answer, next: nextCursor(headers?.get('Link')) });
      version = headers?.get('Comptex-Version');
      failures = 0;
    } catch (error) {
      const isUnchanged = error instanceof ApiError && error.status === 204;
      if (signal.aborted || (!isUnchanged && !listener.fail(error))) return;
      if (!isUnchanged) [version, failures] = [undefined, failures + 1];
    } finally {
      wait.release();
    }
    // A proxy that drops the version would otherwise turn the wait into a flood.
    const pause = version || failures ? Math.min(PAUSE_MS * 2 ** failures, LONGEST_PAUSE_MS) : LONGEST_PAUSE_MS;
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

function nextCursor(link: string | null | undefined): string | undefined {
  const query = /\?([^>]*)>; rel="next"/.exec(link ?? '')?.[1];
  return new URLSearchParams(query).get('after') ?? undefined;
}
