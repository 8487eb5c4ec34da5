import { Hono, type MiddlewareHandler } from 'hono';
import { ComptexError } from '../errors.ts';
import { keepLanguage } from '../pages/language.ts';
import { apiRoutes } from './api.ts';
import { limitBody } from './body-limit.ts';
import { answerError, answerNotFound, catchNonErrors } from './error-answers.ts';
import { apiHeaders, checkOrigin, checkUrl, limitWrites, shareWithPortals, type GuardOptions } from './guards.ts';
import { healthRoutes, type Probes } from './health.ts';
import { hideCredentials, identifyRequests, logAnswers } from './request-log.ts';
import { builtElementsFolder, scriptRoutes } from './scripts.ts';
import type { Web } from './web.ts';

export interface RouteOptions extends Omit<GuardOptions, 'mainUrl' | 'texts'> {
  probes: Probes;
  /** The site's `shared` module, bundled for the browser. */
  sharedSource?: string;
  middleware: MiddlewareHandler[];
  /** What is added to the core's routes: under `/api`, and at the root. */
  api: Hono[];
  pages: Hono[];
}

/** Every route, in the order in which a call meets them. */
export function createRoutes(
  web: Web,
  { probes, sharedSource, middleware, api, pages, ...options }: RouteOptions,
): Hono {
  const guards = { ...options, mainUrl: web.site.mainUrl, texts: web.texts };
  // Not strict: a final slash leads to the same route.
  const app = new Hono({ strict: false });
  app.onError((error, c) => {
    const retryAfter = error instanceof ComptexError && error.details.retryAfter;
    if (retryAfter) c.header('Retry-After', String(retryAfter));
    return answerError(web, c, error);
  });
  app.notFound((c) => answerNotFound(web, c));

  for (const handler of middleware) app.use(handler);
  app.route('/', healthRoutes(probes, web.site.log));
  app.route('/', scriptRoutes(builtElementsFolder(), sharedSource));

  app.use(identifyRequests(web.site.log), checkUrl(guards), hideCredentials(web.site.log), keepLanguage(web.site));
  // Sharing comes before the guards, so that a portal's page can read their refusals too.
  app.use('/api/*', logAnswers(web.site.log), shareWithPortals(guards), apiHeaders, catchNonErrors(web));
  app.use('/api/*', checkOrigin(guards), limitWrites(guards), limitBody(guards));
  // Sign-in checks origins and throttles by itself.
  app.use('/logout', shareWithPortals(guards), limitBody(guards));
  app.use('/login/*', limitBody(guards));
  app.use('/', catchNonErrors(web));

  // Added routes come first: `/comptes/:id/:step` would take a fixed word in their path for an id.
  for (const routes of [...api, apiRoutes(web)]) app.route('/api', routes);
  for (const routes of [web.signIn.routes, ...pages]) app.route('/', routes);
  return app;
}
