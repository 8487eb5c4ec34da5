import type { Hook, HookResult } from '../step.ts';
import { expectHooks } from './arguments.ts';

/** Runs hooks in turn. Each gets the `v` of the one before; their responses are merged, the later over the earlier. */
export function chain(hooks: Hook[]): Hook {
  expectHooks('actions.chain', hooks);

  return async (req, sv) => {
    let { v, response, needsNext }: HookResult = { v: sv.v };
    for (const [index, hook] of hooks.entries()) {
      const result = await hook(req, { ...sv, v });
      if (typeof result?.v !== 'object' || !result.v) {
        throw new TypeError(`actions.chain: hook ${index + 1} must answer { v, response? }.`);
      }
      v = result.v;
      response = { ...response, ...result.response };
      needsNext = result.needsNext ?? needsNext;
    }
    return { v, response, ...(needsNext !== undefined && { needsNext }) };
  };
}
