// What a feature is. Each folder here exports one from its index.ts, and app.ts lists them.
import type { Hono, MiddlewareHandler } from 'hono';
import type { z } from 'zod';
import { advised } from '../../elements/model/internal.ts';
import type { AuthConfig } from '../auth/config.ts';
import type { LdapConfig } from '../directory/config.ts';
import type { Directory } from '../directory/directory.ts';
import type { SitePeople } from '../directory/site-people.ts';
import type { ConfigProblem } from '../errors.ts';
import type { Probes } from '../http/health.ts';
import type { Web } from '../http/web.ts';
import type { Step } from '../step.ts';
import type { Job } from '../store/jobs.ts';
import type { Extension } from '../workflow/extension.ts';
import type { Site } from '../workflow/site.ts';

/** The core's config keys that features read, once checked. */
export interface CoreSettings {
  steps: Record<string, Step>;
  ldap?: LdapConfig;
  auth?: AuthConfig;
  limits: { bodyBytes: number; importRows: number };
}

/** The site while its directory is being opened. */
export type Services = Omit<Site, 'people'>;

/** `Own` is the type of the config keys that the feature adds. */
export interface Feature<Own = object> {
  config?: { [Key in keyof Own]-?: z.ZodType<Own[Key]> };
  /** What is wrong with a config that has the right shape. It stops the start, and `comptex check` reports it. */
  problems?(settings: CoreSettings & Own): ConfigProblem[];
  /** The mail templates that it sends though no step names them. A site's own file of that name is checked at the start. */
  templates?: string[];
  /** The rest of a feature that is off unless configured. It is made anew for each site, so it can keep a state. */
  load?(settings: CoreSettings & Own): Promise<Feature> | undefined;
  /** Wraps each of the three services, beneath everything else. */
  service?<Service extends object>(name: keyof Probes, service: Service): Service;
  /** Wraps the directory, for every reader and writer. */
  directory?(directory: Directory, services: Services, settings: CoreSettings & Own): Directory;
  /** Wraps the site's people, for every reader and writer. */
  people?(people: SitePeople, services: Services, settings: CoreSettings & Own): SitePeople;
  /** Its part in opening and submitting a step. */
  extension?(settings: CoreSettings & Own): Extension;
  /** Sees each call first. */
  middleware?: MiddlewareHandler;
  /** Routes under `/api`. They come after the guards and before the core's routes. */
  api?(web: Web, settings: CoreSettings & Own): Hono;
  /** Routes at the root, after those of sign-in. */
  pages?(web: Web, settings: CoreSettings & Own): Hono;
  /** Its background work. Return none when the site does not use the feature. */
  jobs?(site: Site, settings: CoreSettings & Own): Job[];
  /** Wraps each job, of any feature. */
  job?(job: Job, site: Site): Job;
}

/** For a feature whose page is `/<key>`. The name stays free on the sites that leave the feature off. */
export function takenPath(steps: CoreSettings['steps'], key: string): ConfigProblem[] {
  if (!Object.hasOwn(steps, key)) return [];
  return [{ path: `steps.${key}`, ...advised('', `expected another name: /${key} is the address of \`${key}\``) }];
}
