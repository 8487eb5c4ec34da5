// A ready-made hook says that it may answer `needsNext`, so that a step with no `next` stops the start, not a request.
import type { Hook } from '../step.ts';

export function needingNext(hook: Hook, mayNeedNext = true): Hook {
  return Object.assign(hook, { mayNeedNext });
}

export function mayNeedNext(hook: Hook | undefined): boolean {
  return (hook as { mayNeedNext?: boolean } | undefined)?.mayNeedNext ?? false;
}
