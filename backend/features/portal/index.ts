// The inbox, the catalog, the hosted pages and the status page. docs/inbox-and-catalog.md describes the first two.
import { Hono } from 'hono';
import type { Feature } from '../feature.ts';
import { contextsSchema, findContextProblems, type Contexts } from './contexts.ts';
import { hostedPages } from './hosted-pages.ts';
import { portalRoutes } from './routes.ts';
import { statusPage } from './status-page.ts';

export interface PortalConfig {
  /** Named sets of steps, for `<comptex-catalog>`. */
  contexts?: Contexts;
}

export const portal: Feature<PortalConfig> = {
  config: { contexts: contextsSchema.optional() },
  problems: ({ contexts = {}, steps }) => findContextProblems(contexts, steps),
  api: (web, { contexts = {} }) => portalRoutes(web, contexts),
  pages: (web, { contexts = {} }) => new Hono().route('/', statusPage(web)).route('/', hostedPages(web, contexts)),
};
