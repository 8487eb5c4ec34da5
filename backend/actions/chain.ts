import { isDeepStrictEqual } from 'node:util';
import type { Values } from '../../elements/model/index.ts';
import { originOf } from '../hook-tags.ts';
import type { Hook, HookRequest, HookResult, Sv } from '../step.ts';
import { expectHooks } from './arguments.ts';
import { copyOf } from './copy.ts';
import { goingBack, LostLoginError, mostLoginTries } from './lost-login.ts';

/** Runs hooks in turn. Each gets the `v` of the one before; their results and responses are merged, the later over the earlier. */
export function chain(hooks: Hook[]): Hook {
  expectHooks('actions.chain', hooks);
  const genLoginAt = hooks.findIndex((hook) => originOf(hook)?.name === 'genLogin');

  async function run(req: HookRequest, sv: Sv, start: HookResult, from: number, to: number): Promise<HookResult> {
    let all = start;
    let withLogin: Values | undefined;
    for (let index = from; index < to; index++) {
      const given = { ...sv, v: all.v };
      const mayBuildOnLogin = withLogin && !isDeepStrictEqual(all.v, withLogin);
      const result = await hooks[index]!(req, mayBuildOnLogin ? goingBack(given) : given);
      if (typeof result?.v !== 'object' || !result.v) {
        throw new TypeError(`actions.chain: hook ${index + 1} must answer { v, response? }.`);
      }
      const entries = Object.entries(result).filter(([, value]) => value != null);
      all = { ...all, ...Object.fromEntries(entries), response: { ...all.response, ...result.response } };
      if (index === genLoginAt) withLogin = copyOf(all.v);
    }
    return all;
  }

  return async (req, sv) => {
    const start = { response: undefined, v: sv.v };
    if (genLoginAt < 0) return run(req, sv, start, 0, hooks.length);
    const before = await run(req, sv, start, 0, genLoginAt);
    for (let tries = 1; ; tries++) {
      try {
        // A copy, in case a hook changes its values in place.
        return await run(req, sv, { ...before, v: copyOf(before.v) }, genLoginAt, hooks.length);
      } catch (error) {
        if (!(error instanceof LostLoginError) || tries === mostLoginTries) throw error;
      }
    }
  };
}
