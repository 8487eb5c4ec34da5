// Which addresses are ours, and where a person may be sent.
import { basePathOf } from '../pages/pages.ts';
import type { Call } from './filter.ts';
import { Refusal } from './refusal.ts';
import type { Router, SignInMethod } from './router.ts';

export interface SiteUrls {
  /** Our root as this client knows it, with no final slash. It is `mainUrl` unless a filter names the call's host. */
  rootFor(call: Call): string;
  rootOn(host: string | undefined): string;
  loginUrl(call: Call, method: SignInMethod): string;
  /** `then` as an absolute URL, on our origin or an allowed one. The default is the home page. */
  readThen(call: Call, then: string | null | undefined): string;
  /** Refuses a form that another site made the browser send. */
  checkOrigin(call: Call): void;
}

/** It is kept in the store during a sign-in, which anyone can start. */
const longestThen = 4096;

/** On a developer's machine `localhost` and `127.0.0.1` are one server, but each has its own cookies. */
function areSameLoopback(...hosts: [string, string]): boolean {
  const [first, second] = hosts.map((host) => /^(?:localhost|127\.0\.0\.1|\[::1\])(:\d+)$/.exec(host)?.[1]);
  return first !== undefined && first === second;
}

export function createSiteUrls(mainUrl: string, allowedOrigins: string[], router: Router): SiteUrls {
  const main = new URL(mainUrl);
  const rootOn = (host = main.host): string => new URL(`${main.protocol}//${host}`).origin + basePathOf(mainUrl);
  const redirectTargets = router.methods.map(({ options }) => options.kind === 'redirect' && options.to?.toLowerCase());

  function rootFor(call: Call, methods = router.methods): string {
    const { host } = call.client;
    const isNamed = methods.some((method) => router.namesHost(method, call)) || redirectTargets.includes(host);
    return rootOn(isNamed || areSameLoopback(host, main.host) ? host : undefined);
  }

  const isKnown = (call: Call, origin: string): boolean =>
    [main.origin, new URL(rootFor(call)).origin, ...allowedOrigins].includes(origin);

  return {
    rootFor,
    rootOn,
    // A ticket is sent to this URL, so another filter's wildcard must not let the caller choose its host.
    loginUrl: (call, method) =>
      `${rootFor(call, method.filter.redirectFlow ? [method] : undefined)}/login/${method.name}`,
    readThen(call, then) {
      const home = `${rootFor(call)}/`;
      const tooLong = (): Refusal => new Refusal(400, 'thenTooLong', { limit: longestThen });
      if (then && then.length > longestThen) throw tooLong();
      // Parsed as a browser would, and only the parsed form is used: `/\host` and `//host` are other sites.
      const url = URL.canParse(then ?? '', home) ? new URL(then ?? '', home) : undefined;
      if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || !isKnown(call, url.origin)) {
        throw new Refusal(400, 'foreignThen');
      }
      if (url.href.length > longestThen) throw tooLong();
      return url.href;
    },
    checkOrigin(call) {
      const origin = call.c.req.header('Origin');
      const isForeign =
        origin === undefined ? call.c.req.header('Sec-Fetch-Site') === 'cross-site' : !isKnown(call, origin);
      if (isForeign) throw new Refusal(403, 'foreignSignInForm');
    },
  };
}
