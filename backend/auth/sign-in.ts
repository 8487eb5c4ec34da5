import type { Context, Hono } from 'hono';
import type { Logger } from 'pino';
import type { LdapConfig } from '../directory/config.ts';
import type { People } from '../directory/people.ts';
import { ComptexError } from '../errors.ts';
import { tagsWithin } from '../hook-tags.ts';
import type { Pages } from '../pages/pages.ts';
import type { ExpiringRecords } from '../store/store.ts';
import type { Keys } from '../keys.ts';
import type { Step } from '../step.ts';
import { createAdmission } from './admission.ts';
import type { ClientReader } from './client.ts';
import { nameOf } from './config.ts';
import { createCookie } from './cookies.ts';
import type { Call } from './filter.ts';
import { openFilter } from './filters/open.ts';
import { createIdentity, type Identified } from './identity.ts';
import { createHashedRecords } from './hashed-records.ts';
import type { AuthConfig } from './options.ts';
import { passwordChanges } from './password-changes.ts';
import { Refusal } from './refusal.ts';
import { createRestrictions } from './restrictions.ts';
import { createRouter, type SignInMethod } from './router.ts';
import { createRoutes, hasLoginPage } from './routes.ts';
import { createSessions } from './sessions.ts';
import { createSiteUrls } from './site-urls.ts';
import { createThrottle } from './throttle.ts';
import { createRedirectFlows } from './redirect-flows.ts';
import { createViews } from './views.ts';

export interface SignInOptions {
  config: AuthConfig | undefined;
  ldap: LdapConfig | undefined;
  steps: Record<string, Step>;
  /** Beside `mail`, the attrs whose address may be typed in place of a login. */
  addressAttrs?: readonly string[];
  timeZone: string;
  keys: Keys;
  people: People;
  records: ExpiringRecords;
  secret: string | Uint8Array;
  mainUrl: string;
  allowedOrigins?: string[];
  readClient: ClientReader;
  pages: Pages;
  log: Logger;
}

export interface Challenge {
  authenticate: { type: string; url?: string };
  headers: Record<string, string>;
  /** Why the session or token that came with the call names nobody. It replaces the 401's own words. */
  reason?: { error: string; code: string };
}

/** What a step that changes a password needs to know of a caller whom sign-in has sent there. */
export interface PasswordErrand extends Pick<Identified, 'passwordReason'> {
  /** The query's `then`, if sign-in could lead there. */
  returnTo?: string;
}

export interface SignIn {
  /** No user for a call that brings no proof, or whose access has ended. Proof that is wrong throws a `ComptexError`. */
  identify(c: Context): Promise<Omit<Identified, 'refusal'> & PasswordErrand>;
  /** What a 401 offers. `kind` asks for a filter by name or kind, instead of the router's choice. */
  challenge(c: Context, kind?: string): Challenge;
  routes: Hono;
  close(): Promise<void>;
}

/** A browser answers a Basic challenge with a box of its own, and then keeps the password with no way to sign out. */
function isBrowser(c: Context): boolean {
  return Boolean(c.req.header('Sec-Fetch-Site') ?? c.req.header('User-Agent')?.startsWith('Mozilla/'));
}

function challengeHeaders(c: Context, methods: SignInMethod[]): Record<string, string> {
  const schemes = [];
  if (methods.some(({ kind }) => kind === 'portalToken')) schemes.push('Bearer realm="Comptex"');
  if (methods.some(({ filter }) => filter.checkPassword) && !isBrowser(c))
    schemes.push('Basic realm="Comptex", charset="UTF-8"');
  return schemes.length ? { 'WWW-Authenticate': schemes.join(', ') } : {};
}

/** A filter with no criteria takes every call, even one that brings nothing for it. */
function warnOfUnusedDefault({ filters = [], default: fallback }: AuthConfig, log: Logger): void {
  const greedy = filters.find(({ kind, when = {} }) => kind !== 'redirect' && Object.keys(when).length === 0);
  if (!greedy || typeof fallback !== 'object') return;
  log.warn(
    `auth.default is never used: the filter "${nameOf(greedy)}" matches every call. Give that filter \`when\`, or list both with \`cascade: true\``,
  );
}

function warnOfSharedLogins({ filters = [], cascade }: AuthConfig, log: Logger): void {
  const [first, ...later] = filters.filter((filter) => filter.kind === 'ldap' && !filter.domain);
  if (!cascade || !first || later.length === 0) return;
  for (const filter of [first, ...later].filter((one) => 'uri' in one && !one.samePeople)) {
    const but = filter === first ? '' : ', unless an earlier filter has the same login';
    log.warn(
      `The logins of the filter "${nameOf(filter)}" count as this site's own${but}. If its people are not yours, give it \`domain\`. If they are, give it \`samePeople\``,
    );
  }
}

/** The path of the first step where anyone can ask for a password link, from the site's root. */
function findForgottenPassword(steps: Record<string, Step>): string | false {
  const sendsLink = ({ action_post }: Step): boolean =>
    tagsWithin(action_post).some(({ origin }) => origin?.name === 'forgottenPassword');
  const [name] = Object.entries(steps).find(([, step]) => step.initialStep && !step.acls && sendsLink(step)) ?? [];
  return name !== undefined && `/${encodeURI(name)}`;
}

export function createSignIn(options: SignInOptions): SignIn {
  const { config = {}, people, steps, timeZone, mainUrl, allowedOrigins = [], readClient, log } = options;
  const records = createHashedRecords(options.records, options.secret);
  const router = createRouter(config, (filter, earlier) =>
    openFilter(filter, people, options.ldap, options.addressAttrs, earlier),
  );
  const site = createSiteUrls(mainUrl, allowedOrigins, router);
  const sessionCookie = createCookie('session', mainUrl, config.crossSiteCookie ? 'None' : 'Lax');
  const sessions = createSessions(records, sessionCookie, config.sessionMinutes ?? 480);
  const changes = passwordChanges(options.records, options.keys);
  const admission = createAdmission({ people, records, changes, timeZone, restrictions: createRestrictions(steps) });
  const throttle = createThrottle(records, config.maxFailures ?? 10, changes.stampOfName);
  const identity = createIdentity({ router, sessions, throttle, admission });
  const redirectFlows = createRedirectFlows(records, createCookie('browser', mainUrl, 'Lax'));
  const views = createViews(options.pages, timeZone);
  const refusals = new WeakMap<Context, Refusal>();
  const forgottenPassword = config.forgottenPassword ?? findForgottenPassword(steps);
  warnOfUnusedDefault(config, log);
  warnOfSharedLogins(config, log);

  function returnToOf(call: Call): PasswordErrand | undefined {
    const then = call.c.req.query('then');
    try {
      return then ? { returnTo: site.readThen(call, then) } : undefined;
    } catch {
      // A page that embeds a step may have a `then` of its own.
      return undefined;
    }
  }

  async function identify(c: Context): Promise<Omit<Identified, 'refusal'> & PasswordErrand> {
    const client = readClient(c);
    try {
      // Each route that is about one step has it in its path, under this name.
      const { refusal, ...found } = (await identity.identify({ c, client }, c.req.param('step'))) ?? {};
      if (refusal) refusals.set(c, refusal);
      return { ...found, ...returnToOf({ c, client }) };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      log.info({ code: error.code, ...error.params, ip: client.ip }, 'Sign-in refused');
      throw new ComptexError(error.status, views.explain(c, error), { code: error.code, cause: error.cause });
    }
  }

  function methodsFor(call: Call, kind: string | undefined): SignInMethod[] {
    const chosen = router.choose(call);
    // With either of these, no sign-in on this host would be of use.
    if (kind === undefined || ['unauthenticated', 'redirect'].includes(chosen[0]?.kind ?? '')) return chosen;
    const admitted = [...chosen, ...router.methods].filter((method) => router.admits(method, call));
    return admitted.filter((method) => method.name === kind || method.kind === kind);
  }

  function challenge(c: Context, kind?: string): Challenge {
    const call = { c, client: readClient(c) };
    const methods = methodsFor(call, kind);
    const method = methods.find(hasLoginPage);
    const authenticate = method
      ? { type: method.name, url: site.loginUrl(call, method) }
      : { type: methods[0]?.name ?? kind ?? 'unauthenticated' };
    const refusal = refusals.get(c);
    const reason = refusal && { error: views.explain(c, refusal), code: refusal.code };
    return { authenticate, headers: challengeHeaders(c, methods), reason };
  }

  return {
    identify,
    challenge,
    routes: createRoutes({
      router,
      site,
      steps,
      forgottenPassword,
      identity,
      admission,
      sessions,
      redirectFlows,
      views,
      readClient,
      log,
    }),
    async close() {
      await Promise.all(router.methods.map(({ filter }) => filter.close?.()));
    },
  };
}
