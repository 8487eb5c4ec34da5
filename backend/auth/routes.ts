// `/login` and `/logout`.
import { Hono, type Context } from 'hono';
import type { Logger } from 'pino';
import { ServiceDownError } from '../errors.ts';
import type { Step } from '../step.ts';
import type { Admission, Admitted } from './admission.ts';
import { createArrival, withThen } from './arrival.ts';
import type { ClientReader } from './client.ts';
import { clearProxyCookies } from './cookies.ts';
import type { Call, RedirectFlow } from './filter.ts';
import { takesAddress } from './filters/ldap.ts';
import { readForm } from './form.ts';
import type { Identity } from './identity.ts';
import { Refusal } from './refusal.ts';
import type { Router, SignInMethod } from './router.ts';
import type { Sessions } from './sessions.ts';
import type { SiteUrls } from './site-urls.ts';
import type { RedirectFlows } from './redirect-flows.ts';
import { isUserName } from './users.ts';
import type { SignInView, Views } from './views.ts';

interface Parts {
  router: Router;
  site: SiteUrls;
  steps: Record<string, Step>;
  /** A path from the site's root, or a URL. */
  forgottenPassword: string | false;
  identity: Identity;
  admission: Admission;
  sessions: Sessions;
  redirectFlows: RedirectFlows;
  views: Views;
  readClient: ClientReader;
  log: Logger;
}

/** A call to one of these routes. `retryUrl` is set as soon as there is something to try again. */
interface PageCall extends Call {
  retryUrl?: string;
}

/** Stands for the site's usual sign-in, unless a filter has this name. */
export const ownSignIn = 'local';

/** Whether `/login/<name>` leads anywhere. */
export function hasLoginPage({ kind, filter }: SignInMethod): boolean {
  return kind === 'ldap' || kind === 'redirect' || Boolean(filter.redirectFlow ?? filter.proxy);
}

/** A link may fill in the user name. */
function suggestedName({ c }: Call): string | undefined {
  const name = c.req.query('username');
  return name && isUserName(name) ? name : undefined;
}

export function createRoutes(parts: Parts): Hono {
  const { router, site, steps, identity, admission, sessions, redirectFlows, views, readClient, log } = parts;
  const arrival = createArrival(steps, views);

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

  function page(handle: (call: PageCall) => Promise<Response>): (c: Context) => Promise<Response> {
    return async (c) => {
      const call: PageCall = { c, client: readClient(c) };
      c.header('Cache-Control', 'no-store');
      try {
        return await handle(call);
      } catch (error) {
        const refusal = asRefusal(error, call);
        return views.refused(c, { refusal, homeUrl: `${site.rootFor(call)}/`, retryUrl: call.retryUrl });
      }
    };
  }

  function namedMethod({ c }: Call): SignInMethod {
    const method = router.methods.find(({ name }) => name === c.req.param('kind'));
    if (!method || !hasLoginPage(method)) throw new Refusal(404, 'unknownSignIn');
    return method;
  }

  function checkAdmitted(method: SignInMethod, call: Call): void {
    if (!router.admits(method, call)) throw new Refusal(403, 'signInNotFromHere');
  }

  /** A partner's passwords are not reset here. */
  const isOurs = ({ options }: SignInMethod): boolean => options.kind === 'ldap' && !options.domain;

  function forgottenUrlOf(call: Call, method: SignInMethod): string | undefined {
    const page = parts.forgottenPassword;
    if (!page || !isOurs(method)) return undefined;
    return page.startsWith('/') ? site.rootFor(call) + page : page;
  }

  async function arrive(call: Call, method: SignInMethod, admitted: Admitted, destination: string): Promise<Response> {
    const { user, restriction, warning } = admitted;
    const facts = { only: restriction?.steps, graceLogins: warning?.graceLogins };
    log.info({ user: user.id, filter: method.name, ip: call.client.ip, ...facts }, 'Signed in');
    const places = { root: `${site.rootFor(call)}/`, destination, forgottenUrl: forgottenUrlOf(call, method) };
    return arrival(call, admitted, places);
  }

  function passwordForm(call: Call, method: SignInMethod, destination: string): SignInView {
    const { options } = method;
    return {
      action: site.loginUrl(call, method),
      destination,
      takesAddress: options.kind === 'ldap' && isOurs(method) && takesAddress(options),
      forgottenUrl: forgottenUrlOf(call, method),
    };
  }

  async function chooseLogin(call: PageCall): Promise<Response> {
    const method = router.choose(call).find(hasLoginPage);
    if (!method) throw new Refusal(404, 'unknownSignIn');
    const url = withThen(site.loginUrl(call, method), site.readThen(call, call.c.req.query('then')));
    const username = method.kind === 'ldap' && suggestedName(call);
    return call.c.redirect(username ? `${url}&${new URLSearchParams({ username })}` : url);
  }

  async function comeBack(call: PageCall, method: SignInMethod, redirectFlow: RedirectFlow): Promise<Response> {
    const loginUrl = site.loginUrl(call, method);
    call.retryUrl = loginUrl;
    const { destination, finish } = await redirectFlows.resume(call, loginUrl);
    call.retryUrl = withThen(loginUrl, destination);
    const { user, serverSession, logoutHint } = await finish(redirectFlow);
    const admitted = await admission.signIn(user);
    const session = { filter: method.name, user: admitted.user, binding: admitted.binding, logoutHint };
    await sessions.start(call, session, serverSession);
    return arrive(call, method, admitted, destination);
  }

  /** The cookie will belong to the other host, so a page of this host is swapped for the same page there. */
  function sendToOtherHost(call: PageCall, host: string | undefined, destination: string): Response {
    const [here, there] = [site.rootFor(call), site.rootOn(host)];
    if (here === there) throw new Error(`auth.redirect sends ${here} to itself: its "from" must not match mainUrl.`);
    const url = new URL(destination);
    const moved =
      url.origin === new URL(here).origin ? new URL(there).origin + destination.slice(url.origin.length) : destination;
    return call.c.redirect(withThen(`${there}/login`, moved));
  }

  async function openLogin(call: PageCall): Promise<Response> {
    const { c } = call;
    if (c.req.param('kind') === ownSignIn && !router.methods.some(({ name }) => name === ownSignIn))
      return chooseLogin(call);
    const method = namedMethod(call);
    const { redirectFlow, proxy } = method.filter;
    checkAdmitted(method, call);
    if (redirectFlow && ['state', 'ticket', 'code'].some((name) => c.req.query(name)))
      return comeBack(call, method, redirectFlow);

    const loginUrl = site.loginUrl(call, method);
    const destination = site.readThen(call, c.req.query('then'));
    call.retryUrl = withThen(loginUrl, destination);
    if (redirectFlow) return c.redirect(await redirectFlows.start(call, redirectFlow, loginUrl, destination));
    if (method.options.kind === 'redirect') return sendToOtherHost(call, method.options.to, destination);
    if (!proxy) return views.signInForm(c, { ...passwordForm(call, method, destination), name: suggestedName(call) });

    // Going on without a user would come straight back here.
    const user = await method.filter.identify?.(call);
    if (!user) throw new Refusal(401, 'noIdentity', { attribute: proxy.userHeader });
    const admitted = await admission.signIn(user);
    const { binding } = admitted;
    await sessions.start(call, { filter: method.name, binding, login: binding && user.id.toLowerCase() });
    return arrive(call, method, admitted, destination);
  }

  async function submitPassword(call: PageCall, method: SignInMethod, form: URLSearchParams): Promise<Response> {
    site.checkOrigin(call);
    checkAdmitted(method, call);
    const destination = site.readThen(call, form.get('then') ?? call.c.req.query('then'));
    const credentials = { name: form.get('username') ?? '', password: form.get('password') ?? '' };
    const chosen = router.choose(call).filter(({ kind }) => kind === 'ldap');
    try {
      const found = await identity.checkPassword(call, chosen.includes(method) ? chosen : [method], credentials);
      await sessions.start(call, { filter: found.method.name, user: found.user, binding: found.binding });
      return await arrive(call, found.method, found, destination);
    } catch (error) {
      const refusal = asRefusal(error, call);
      return views.signInForm(call.c, {
        ...passwordForm(call, method, destination),
        name: credentials.name,
        refusal,
      });
    }
  }

  async function postToLogin(call: PageCall): Promise<Response> {
    const method = namedMethod(call);
    const form = await readForm(call.c);
    if (method.kind === 'ldap') return submitPassword(call, method, form);
    // This comes from the sign-in server, whose address need not meet the filter's criteria. The ticket is its proof.
    const serverSession = await method.filter.redirectFlow?.readLogoutRequest?.(form);
    if (!serverSession) throw new Refusal(400, 'invalidSignInAnswer');
    await sessions.endForServer(method.name, serverSession);
    return call.c.body(null, 200);
  }

  async function askToSignOut(call: PageCall): Promise<Response> {
    const destination = site.readThen(call, call.c.req.query('then'));
    return views.signOutForm(call.c, { action: `${site.rootFor(call)}/logout`, destination });
  }

  async function signOut(call: PageCall): Promise<Response> {
    const { c } = call;
    site.checkOrigin(call);
    const then = (await readForm(c)).get('then') ?? c.req.query('then');
    for (const { filter } of router.methods) if (filter.proxy) clearProxyCookies(call, filter.proxy.cookies);
    const session = await sessions.end(call);
    if (!c.req.header('Accept')?.includes('text/html')) return c.body(null, 204);

    const homeUrl = `${site.rootFor(call)}/`;
    const destination = site.readThen(call, then);
    const method =
      router.methods.find(({ name }) => name === session?.filter) ?? router.choose(call).find(hasLoginPage);
    const byServer = Boolean(method?.filter.redirectFlow ?? method?.filter.proxy);
    if (!byServer && destination !== homeUrl) return c.redirect(destination, 303);
    const serverUrl = await method?.filter.logoutUrl?.(homeUrl, session?.logoutHint);
    return views.signedOut(c, { homeUrl, destination, serverUrl, byServer });
  }

  return new Hono()
    .get('/login', page(chooseLogin))
    .get('/login/:kind', page(openLogin))
    .post('/login/:kind', page(postToLogin))
    .get('/logout', page(askToSignOut))
    .post('/logout', page(signOut));
}
