// The start and the end of a sign-in by redirect to a CAS or OIDC server. The stored keys call such a flow a `trip`.
import { networkOf } from './addresses.ts';
import type { Cookie } from './cookies.ts';
import type { FlowResult, Call, Memo, RedirectFlow } from './filter.ts';
import { randomToken, type HashedRecords } from './hashed-records.ts';
import { Refusal } from './refusal.ts';

const minutes = 30;
/** Anyone can start a flow, and each one writes a record. A campus behind one address stays below this. */
const maxFlowsPerNetwork = 10_000;
/**
 * Past this total, each network gets a much lower limit: a flood from many can neither fill the store nor block
 * the rest.
 */
const flood = { redirectFlows: 50_000, perNetwork: 20 };

export interface RedirectFlows {
  /** Answers where to send the person. */
  start(call: Call, redirectFlow: RedirectFlow, returnUrl: string, destination: string): Promise<string>;
  /** Works once, and only in the browser that started the flow: nobody can be signed in as someone else by a link. */
  resume(
    call: Call,
    returnUrl: string,
  ): Promise<{ destination: string; finish(redirectFlow: RedirectFlow): Promise<FlowResult> }>;
}

export function createRedirectFlows(records: HashedRecords, browserCookie: Cookie): RedirectFlows {
  return {
    async start(call, redirectFlow, returnUrl, destination) {
      const isFlooded = ((await records.get<number>(['all-trips'])) ?? 0) >= flood.redirectFlows;
      const limit = isFlooded ? flood.perNetwork : maxFlowsPerNetwork;
      if ((await records.count(['trips', networkOf(call.client.ip)], minutes)) > limit) {
        throw new Refusal(429, 'tooManySignIns', { limit, minutes });
      }
      await records.count(['all-trips'], minutes);
      // Kept when there is one, so that two tabs can sign in at once.
      const browser = browserCookie.read(call) ?? randomToken();
      const state = randomToken();
      const { url, memo = {} } = await redirectFlow.leave(returnUrl, state);
      await records.put(['trip', browser, returnUrl, state], { destination, memo }, minutes);
      browserCookie.write(call, browser);
      return url;
    },
    async resume(call, returnUrl) {
      const query = new URL(call.c.req.url).searchParams;
      const state = query.get('state') ?? '';
      const started = await records.take<{ destination: string; memo: Memo }>([
        'trip',
        browserCookie.read(call) ?? '',
        returnUrl,
        state,
      ]);
      if (!started) throw new Refusal(401, 'staleSignIn');
      return {
        destination: started.destination,
        finish: (redirectFlow) => redirectFlow.comeBack(returnUrl, state, query, started.memo),
      };
    },
  };
}
