// Hooks that choose which hook runs.
import type { Values } from '../../elements/model/index.ts';
import type { Hook, HookRequest, HookResult, Sv } from '../step.ts';
import { isQuestion } from '../workflow/thrown.ts';
import { expectFunction } from './arguments.ts';
import { copyOf } from './copy.ts';
import { LostLoginError } from './lost-login.ts';

export function if_v(test: (v: Values, req: HookRequest) => unknown, then: Hook, otherwise?: Hook): Hook {
  expectFunction('actions.if_v', 'a function of v', test);
  expectFunction('actions.if_v', 'a hook after the test', then);
  if (otherwise !== undefined) expectFunction('actions.if_v', 'a hook, or nothing, as its third argument', otherwise);

  return async (req, sv) => {
    const hook = (await test(sv.v, req)) ? then : otherwise;
    return hook ? hook(req, sv) : { v: sv.v };
  };
}

/** When `hook` throws, `handler` answers in its place, or throws. The failed hook's mails and webhooks are dropped. */
export function handle_exception(
  hook: Hook,
  handler: (error: unknown, req: HookRequest, sv: Sv) => HookResult | Promise<HookResult>,
): Hook {
  expectFunction('actions.handle_exception', 'a hook', hook);
  expectFunction('actions.handle_exception', 'a function of the error after the hook', handler);

  return async (req, sv) => {
    const held: (() => void)[] = [];
    const holding: HookRequest = {
      ...req,
      mail: { send: (order) => void held.push(() => req.mail.send(order)) },
      webhook: { send: (order) => void held.push(() => req.webhook.send(order)) },
    };
    let result: HookResult;
    try {
      result = await hook(holding, { ...sv, v: copyOf(sv.v) });
    } catch (error) {
      if (isQuestion(error) || error instanceof LostLoginError) throw error;
      return handler(error, req, sv);
    }
    req.query = holding.query;
    for (const send of held) send();
    return result;
  };
}
