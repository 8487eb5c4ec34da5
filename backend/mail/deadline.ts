export interface Deadline {
  signal: AbortSignal;
  /** Stops the clock. The outer signal still aborts. */
  lift(): void;
  end(): void;
}

/** Aborts after a time, or with `outer`. On Node 20, `AbortSignal.any` would leak through a signal that lives long. */
export function startDeadline(ms: number, outer?: AbortSignal): Deadline {
  const controller = new AbortController();
  const timer = setTimeout(
    () => controller.abort(new DOMException('No answer before the timeout', 'TimeoutError')),
    ms,
  );
  const follow = (): void => controller.abort(outer?.reason);
  if (outer?.aborted) follow();
  outer?.addEventListener('abort', follow);
  return {
    signal: controller.signal,
    lift: () => clearTimeout(timer),
    end() {
      clearTimeout(timer);
      outer?.removeEventListener('abort', follow);
    },
  };
}
