// `/login` and `/logout`.
import { Hono, type Context } from 'hono';
import type { Logger } from 'pino';
import { ServiceDownError } from '../errors.ts';
import type { Step } from '../step.ts';
import type { Admission, Admitted } from './admission.ts';
import type { ClientReader } from './client.ts';
import { clearProxyCookies } from './cookies.ts';
import type { Call, Trip } from './filter.ts';
import { readForm } from './form.ts';
import type { Identity } from './identity.ts';
import { Refusal } from './refusal.ts';
import type { Router, Way } from './router.ts';
import type { Sessions } from './sessions.ts';
import type { Site } from './site.ts';
import type { Trips } from './redirect-flows.ts';
import type { Views } from './views.ts';

interface Parts {
  router: Router;
  site: Site;
  steps: Record<string, Step>;
  identity: Identity;
  admission: Admission;
  sessions: Sessions;
  trips: Trips;
  views: Views;
  readClient: ClientReader;
  log: Logger;
}

/** A call to one of these routes. `retryUrl` is set as soon as there is something to try again. */
interface Visit extends Call {
  retryUrl?: string;
}

/** Whether `/login/<name>` leads anywhere. */
export function hasLoginPage({ kind, filter }: Way): boolean {
  return kind === 'ldap' || kind === 'redirect' || Boolean(filter.trip ?? filter.proxy);
}

const withThen = (url: string, then: string): string => `${url}?${new URLSearchParams({ then })}`;

export function createRoutes(parts: Parts): Hono {
  const { router, site, steps, identity, admission, sessions, trips, views, readClient, log } = parts;

  function asRefusal(error: unknown, { client }: Call): Refusal {
    if (error instanceof Refusal) {
      log.info({ code: error.code, ...error.params, ip: client.ip, err: error.cause }, 'Sign-in refused');
      return error;
    }
    if (!(error instanceof ServiceDownError)) throw error;
    log.error({ err: error }, 'Sign-in is not possible');
    if (error.service === 'store') return new Refusal(503, 'signInStoreDown');
    return new Refusal(503, error.service === 'directory' ? 'signInDirectoryDown' : 'signInDown');
  }

  function page(handle: (visit: Visit) => Promise<Response>): (c: Context) => Promise<Response> {
    return async (c) => {
      const visit: Visit = { c, client: readClient(c) };
      c.header('Cache-Control', 'no-store');
      try {
        return await handle(visit);
      } catch (error) {
        const refusal = asRefusal(error, visit);
        return views.refused(c, { refusal, homeUrl: `${site.rootFor(visit)}/`, retryUrl: visit.retryUrl });
      }
    };
  }

  function namedWay({ c }: Call): Way {
    const way = router.ways.find(({ name }) => name === c.req.param('kind'));
    if (!way || !hasLoginPage(way)) throw new Refusal(404, 'unknownSignIn');
    return way;
  }

  function checkAdmitted(way: Way, call: Call): void {
    if (!router.admits(way, call)) throw new Refusal(403, 'signInNotFromHere');
  }

  /** Someone who may use only a few steps is shown them, in place of a page of ours that would refuse them. */
  async function arrive(call: Call, way: Way, { user, restriction }: Admitted, destination: string): Promise<Response> {
    log.info({ user: user.id, filter: way.name, ip: call.client.ip, only: restriction?.steps }, 'Signed in');
    const root = `${site.rootFor(call)}/`;
    const page = destination.startsWith(root) ? destination.slice(root.length).split(/[/?#]/)[0] : undefined;
    const links = (restriction?.steps ?? [])
      .filter((name) => steps[name]?.initialStep)
      .map((name) => ({ url: root + encodeURI(name), title: steps[name]?.labels?.title || name }));
    const leadsOn = page === undefined || restriction?.steps.some((name) => encodeURI(name) === page);
    if (!restriction || leadsOn || links.length === 0) return call.c.redirect(destination, 303);
    return views.restricted(call.c, { user, refusal: restriction.refusal, links });
  }

  async function chooseLogin(visit: Visit): Promise<Response> {
    const way = router.choose(visit).find(hasLoginPage);
    if (!way) throw new Refusal(404, 'unknownSignIn');
    return visit.c.redirect(withThen(site.loginUrl(visit, way), site.readThen(visit, visit.c.req.query('then'))));
  }

  async function comeBack(visit: Visit, way: Way, trip: Trip): Promise<Response> {
    const loginUrl = site.loginUrl(visit, way);
    visit.retryUrl = loginUrl;
    const { destination, finish } = await trips.resume(visit, loginUrl);
    visit.retryUrl = withThen(loginUrl, destination);
    const { user, serverSession, logoutHint } = await finish(trip);
    const admitted = await admission.signIn(user);
    const session = { filter: way.name, user: admitted.user, binding: admitted.binding, logoutHint };
    await sessions.start(visit, session, serverSession);
    return arrive(visit, way, admitted, destination);
  }

  /** The cookie will belong to the other host, so a page of this host is swapped for the same page there. */
  function sendToOtherHost(visit: Visit, host: string | undefined, destination: string): Response {
    const [here, there] = [site.rootFor(visit), site.rootOn(host)];
    if (here === there) throw new Error(`auth.redirect sends ${here} to itself: its "from" must not match mainUrl.`);
    const url = new URL(destination);
    const moved =
      url.origin === new URL(here).origin ? new URL(there).origin + destination.slice(url.origin.length) : destination;
    return visit.c.redirect(withThen(`${there}/login`, moved));
  }

  async function openLogin(visit: Visit): Promise<Response> {
    const { c } = visit;
    const way = namedWay(visit);
    const { trip, proxy } = way.filter;
    checkAdmitted(way, visit);
    if (trip && ['state', 'ticket', 'code'].some((name) => c.req.query(name))) return comeBack(visit, way, trip);

    const loginUrl = site.loginUrl(visit, way);
    const destination = site.readThen(visit, c.req.query('then'));
    visit.retryUrl = withThen(loginUrl, destination);
    if (trip) return c.redirect(await trips.start(visit, trip, loginUrl, destination));
    if (way.options.kind === 'redirect') return sendToOtherHost(visit, way.options.to, destination);
    if (!proxy) return views.signInForm(c, { action: loginUrl, destination });

    // Going on without a user would come straight back here.
    const user = await way.filter.identify?.(visit);
    if (!user) throw new Refusal(401, 'noIdentity', { attribute: proxy.userHeader });
    const admitted = await admission.signIn(user);
    const { binding } = admitted;
    await sessions.start(visit, { filter: way.name, binding, login: binding && user.id.toLowerCase() });
    return arrive(visit, way, admitted, destination);
  }

  async function submitPassword(visit: Visit, way: Way, form: URLSearchParams): Promise<Response> {
    site.checkOrigin(visit);
    checkAdmitted(way, visit);
    const destination = site.readThen(visit, form.get('then') ?? visit.c.req.query('then'));
    const credentials = { name: form.get('username') ?? '', password: form.get('password') ?? '' };
    const chosen = router.choose(visit).filter(({ kind }) => kind === 'ldap');
    try {
      const found = await identity.checkPassword(visit, chosen.includes(way) ? chosen : [way], credentials);
      await sessions.start(visit, { filter: found.way.name, user: found.user, binding: found.binding });
      return await arrive(visit, found.way, found, destination);
    } catch (error) {
      const refusal = asRefusal(error, visit);
      return views.signInForm(visit.c, {
        action: site.loginUrl(visit, way),
        destination,
        name: credentials.name,
        refusal,
      });
    }
  }

  async function postToLogin(visit: Visit): Promise<Response> {
    const way = namedWay(visit);
    const form = await readForm(visit.c);
    if (way.kind === 'ldap') return submitPassword(visit, way, form);
    // This comes from the sign-in server, whose address need not meet the filter's criteria. The ticket is its proof.
    const serverSession = await way.filter.trip?.readLogoutRequest?.(form);
    if (!serverSession) throw new Refusal(400, 'invalidSignInAnswer');
    await sessions.endForServer(way.name, serverSession);
    return visit.c.body(null, 200);
  }

  async function askToSignOut(visit: Visit): Promise<Response> {
    const destination = site.readThen(visit, visit.c.req.query('then'));
    return views.signOutForm(visit.c, { action: `${site.rootFor(visit)}/logout`, destination });
  }

  async function signOut(visit: Visit): Promise<Response> {
    const { c } = visit;
    site.checkOrigin(visit);
    const then = (await readForm(c)).get('then') ?? c.req.query('then');
    for (const { filter } of router.ways) if (filter.proxy) clearProxyCookies(visit, filter.proxy.cookies);
    const session = await sessions.end(visit);
    if (!c.req.header('Accept')?.includes('text/html')) return c.body(null, 204);

    const homeUrl = `${site.rootFor(visit)}/`;
    const destination = site.readThen(visit, then);
    const way = router.ways.find(({ name }) => name === session?.filter) ?? router.choose(visit).find(hasLoginPage);
    const byServer = Boolean(way?.filter.trip ?? way?.filter.proxy);
    if (!byServer && destination !== homeUrl) return c.redirect(destination, 303);
    const serverUrl = await way?.filter.logoutUrl?.(homeUrl, session?.logoutHint);
    return views.signedOut(c, { homeUrl, destination, serverUrl, byServer });
  }

  return new Hono()
    .get('/login', page(chooseLogin))
    .get('/login/:kind', page(openLogin))
    .post('/login/:kind', page(postToLogin))
    .get('/logout', page(askToSignOut))
    .post('/logout', page(signOut));
}
