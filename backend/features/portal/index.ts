// The inbox, the catalog, the hosted pages and the status page. docs/inbox-and-catalog.md describes the first two.
import { Hono } from 'hono';
import { z } from 'zod';
import { offersSignIn } from '../../auth/config.ts';
import type { Feature } from '../feature.ts';
import { contextsSchema, findContextProblems, type Contexts } from './contexts.ts';
import { decidedExtension, eraseJob } from './decided.ts';
import { hostedPages } from './hosted-pages.ts';
import { portalRoutes } from './routes.ts';
import { statusPage } from './status-page.ts';

export interface PortalConfig {
  /** Named sets of steps, for `<comptex-catalog>`. */
  contexts?: Contexts;
  /** For how long the inbox lists a decided request, which keeps its names until then. The default is 7, and 0 keeps none. */
  decided_ttl_days?: number;
}

const decidedDays = ({ decided_ttl_days = 7 }: PortalConfig): number => decided_ttl_days;

export const portal: Feature<PortalConfig> = {
  config: { contexts: contextsSchema.optional(), decided_ttl_days: z.number().int().min(0).max(90).optional() },
  problems: ({ contexts = {}, steps }) => findContextProblems(contexts, steps),
  extension: (settings) => decidedExtension(decidedDays(settings)),
  jobs: (site, settings) => [eraseJob({ ...site, decidedDays: decidedDays(settings) })],
  api: (web, settings) => portalRoutes(web, settings.contexts ?? {}, decidedDays(settings)),
  pages: (web, { contexts = {}, auth }) =>
    new Hono().route('/', statusPage(web, offersSignIn(auth))).route('/', hostedPages(web, contexts)),
};
