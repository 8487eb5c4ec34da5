import { Hono } from 'hono';
import { PatternRouter } from 'hono/router/pattern-router';
import { challengeRoutes } from '../features/challenge/routes.ts';
import { ComptexError } from '../errors.ts';
import { homonymRoutes } from '../features/homonyms/routes.ts';
import { importRoutes } from '../features/import/routes.ts';
import { openApiRoutes } from '../openapi/routes.ts';
import { apiGate } from './api-gate.ts';
import { apiRoutes } from './api.ts';
import { limitBody } from './body-limit.ts';
import { answerError, answerNotFound, catchNonErrors } from './error-answers.ts';
import { checkUrl, shareWithPortals, type GuardOptions } from './guards.ts';
import { healthRoutes, type Probes } from './health.ts';
import { hostedPages } from '../features/portal/hosted-pages.ts';
import { portalRoutes } from '../features/portal/routes.ts';
import { identifyRequests } from './request-log.ts';
import { builtElementsFolder, scriptRoutes } from './scripts.ts';
import { statusPage } from '../features/portal/status-page.ts';
import type { Web } from './web.ts';

export interface RouteOptions extends Omit<GuardOptions, 'mainUrl' | 'texts'> {
  probes: Probes;
  /** The site's `shared` module, bundled for the browser. */
  sharedSource?: string;
}

/** Every route, in the order in which a call meets them. */
export function createRoutes(web: Web, { probes, sharedSource, ...options }: RouteOptions): Hono {
  const guards = { ...options, mainUrl: web.site.mainUrl, texts: web.texts };
  // `/:step` rules out Hono's fastest router. For so few routes, this one takes half the time of its usual fallback.
  const app = new Hono({ router: new PatternRouter() });
  app.onError((error, c) => {
    const retryAfter = error instanceof ComptexError && error.details.retryAfter;
    if (retryAfter) c.header('Retry-After', String(retryAfter));
    return answerError(web, c, error);
  });
  app.notFound((c) => answerNotFound(web, c));

  app.route('/', healthRoutes(probes, web.site.log));
  app.route('/', scriptRoutes(builtElementsFolder(), sharedSource));

  app.use(identifyRequests(web.site.log, checkUrl(guards)));
  app.use('/api/*', apiGate(web, guards));
  // Sign-in checks origins and throttles by itself.
  app.use('/logout', shareWithPortals(guards), limitBody(guards));
  app.use('/login/*', limitBody(guards));
  app.use('/', catchNonErrors(web));

  // Those with a fixed word in their path come before `/comptes/:id/:step`, which would take it for an id.
  for (const routes of [portalRoutes, importRoutes, homonymRoutes, challengeRoutes, apiRoutes, openApiRoutes])
    app.route('/api', routes(web));
  app.route('/', web.signIn.routes);
  app.route('/', statusPage(web));
  app.route('/', hostedPages(web));
  return app;
}
