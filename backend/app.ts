// Puts a site together: checks its config, opens its services, and builds its routes.
import { resolve } from 'node:path';
import type { Hono } from 'hono';
import type { Logger } from 'pino';
import { createTexts } from '../elements/model/index.ts';
import { createClientReader } from './auth/client.ts';
import { createSignIn } from './auth/sign-in.ts';
import { findStepProblems } from './config/check-steps.ts';
import type { Config } from './config/config.ts';
import { parseConfig, type Settings } from './config/parse.ts';
import { keptSecret } from './config/secret.ts';
import { loadSharedModule } from './config/shared-module.ts';
import { openPeople } from './directory/open.ts';
import { ConfigError } from './errors.ts';
import { guestAccounts } from './features/accounts/index.ts';
import { addressChange } from './features/address-change/index.ts';
import { audit } from './features/audit/index.ts';
import { challenge } from './features/challenge/index.ts';
import type { Feature, Services } from './features/feature.ts';
import { homonyms } from './features/homonyms/index.ts';
import { fileImport } from './features/import/index.ts';
import { logins } from './features/logins/index.ts';
import { metrics } from './features/metrics/index.ts';
import { numbers } from './features/numbers/index.ts';
import { portal } from './features/portal/index.ts';
import { privacy } from './features/privacy/index.ts';
import { proofs } from './features/proofs/index.ts';
import { unfinished } from './features/unfinished/index.ts';
import { upkeep } from './features/upkeep/index.ts';
import type { Probes } from './http/health.ts';
import { createRoutes } from './http/routes.ts';
import { createWeb } from './http/web.ts';
import { createLog } from './log.ts';
import { defaultAddressAttrs } from './mail/address.ts';
import { createComposer } from './mail/compose.ts';
import { startDelivery } from './mail/delivery.ts';
import { openTransport } from './mail/open.ts';
import type { MailTransport } from './mail/transport.ts';
import { openApiRoutes } from './openapi/routes.ts';
import { createPages } from './pages/pages.ts';
import { startJobs } from './store/jobs.ts';
import { defaultDatabaseWarning, openStore } from './store/open.ts';
import { loadFilterEngine } from './store/parts-filter.ts';
import { deriveKeys } from './keys.ts';
import { renderer } from './workflow/render.ts';
import { checkContext, prepareSteps, siteInfo, type Site } from './workflow/site.ts';

/** Every feature, in the order in which their routes and extensions meet a call. */
export const features: readonly Feature[] = [
  portal,
  // Before `challenge`, whose guard on `/comptes/:id/:step` also matches the import's route.
  fileImport,
  challenge,
  homonyms,
  proofs,
  addressChange,
  logins,
  numbers,
  unfinished,
  upkeep,
  guestAccounts,
  audit,
  privacy,
  metrics,
];

export interface AppOptions {
  /** What relative paths in the config start from. The default is the working directory. */
  configDir?: string;
  /** Receives the log, one line of JSON at a time. The default is standard output. */
  log?: { write(line: string): void };
}

export interface ComptexApp {
  app: Hono;
  /** Stops mail delivery and background jobs, and closes the services. Call it once the server has answered its last call. */
  close(): Promise<void>;
}

/** What `comptex serve` needs to reload a config. */
export interface OpenOptions {
  configDir?: string;
  log: Logger;
  /** Told of each file that the app reads beside the config. A mail template also stands for its translations. */
  onFile?(path: string, translated?: boolean): void;
  /** May refuse a service by throwing. No mail has left by then. */
  vet?(name: keyof Probes, service: Probes[keyof Probes]): Promise<void>;
}

export interface OpenApp extends ComptexApp {
  /** Stops mail delivery and background jobs. Calls are still answered, and their mails wait in the store. */
  stopBackground(): Promise<unknown>;
}

interface Closable {
  close(): Promise<void>;
}

/** Has the service closed with the site. */
type Track = <Service extends Closable>(service: Service) => Service;

interface Opened {
  site: Site;
  transport: MailTransport;
  secret: string;
  /** The features, each with what it loads for this site. */
  active: Feature[];
  sharedSource?: string;
}

const shortestGoodSecret = 32;

export async function createApp(config: Config, options: AppOptions = {}): Promise<ComptexApp> {
  const { app, close } = await openApp(config, { configDir: options.configDir, log: createLog(options.log) });
  return { app, close };
}

export async function openApp(config: Config, options: OpenOptions): Promise<OpenApp> {
  const settings = parseConfig(config, features);
  return closingOnFailure((track) => assemble(settings, options, track));
}

/** For a command: the site's services, with no route, job or mail delivery. The site's `onStart` runs at `start`. */
export function openSite(
  settings: Settings,
  options: OpenOptions,
): Promise<Closable & { site: Site; start(): Promise<void> }> {
  return closingOnFailure(async (track) => {
    // The seed is the server's to apply.
    const unseeded = { ...settings, ldap: settings.ldap && { ...settings.ldap, seed: undefined } };
    const { site } = await openServices(unseeded, options, track, () => {});
    return { site, start: () => runOnStart(site, settings, track) };
  });
}

async function closingOnFailure<Opened>(open: (track: Track) => Promise<Opened>): Promise<Opened & Closable> {
  const opened: Closable[] = [];
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= closeInReverse(opened));
  try {
    return { ...(await open((service) => (opened.push(service), service))), close };
  } catch (error) {
    // The reason why the start failed matters more than a failure to tidy up after it.
    await close().catch(() => {});
    throw error;
  }
}

async function assemble(settings: Settings, options: OpenOptions, track: Track): Promise<Omit<OpenApp, 'close'>> {
  const { mainUrl, title, locale, timeZone, translations, allowedOrigins, limits } = settings;
  // Delivery starts below, once every service has been accepted.
  const opened = await openServices(settings, options, track, () => delivery.wake());
  const { site, transport, secret, active } = opened;
  const { store, people, composer, keys, log } = site;
  const { directory } = people;

  const pages = createPages({ title, mainUrl, locale, translations, allowedOrigins });
  const readClient = createClientReader(settings.trustedProxies);
  const signIn = track(
    createSignIn({
      config: settings.auth,
      ldap: settings.ldap,
      steps: settings.steps,
      records: store.expiring,
      addressAttrs: site.addressAttrs,
      ...{ people, secret, keys, mainUrl, timeZone, allowedOrigins, readClient, pages, log },
    }),
  );

  log.info(`Store: ${store.description}`);
  log.info(`Directory: ${directory.description}`);
  log.info(`Mail transport: ${transport.description}`);
  if (secret.length < shortestGoodSecret) log.warn(`Use a secret of ${shortestGoodSecret} random characters or more`);
  if (settings.mongodb && !settings.secret) log.warn('Set `secret` before you run an instance on a second machine');
  const unnamed = defaultDatabaseWarning(settings.mongodb);
  if (unnamed) log.warn(`${unnamed.message} ${unnamed.suggestion}`);
  await runOnStart(site, settings, track);

  const digests = { composer, locale, translations, after: settings.mail?.digestAfter };
  const delivery = track(startDelivery({ store, transport, keys, log, digests }));
  const allJobs = active
    .flatMap((feature) => feature.jobs?.(site, settings) ?? [])
    .map((job) => active.reduce((inner, feature) => feature.job?.(inner, site) ?? inner, job));
  const jobs = track(startJobs(allJobs, site));
  const web = createWeb(site, pages, signIn, readClient);
  const app = createRoutes(web, {
    middleware: active.flatMap((feature) => feature.middleware ?? []),
    api: [...active.flatMap((feature) => feature.api?.(web, settings) ?? []), openApiRoutes(web)],
    pages: active.flatMap((feature) => feature.pages?.(web, settings) ?? []),
    allowedOrigins,
    limits,
    readClient,
    probes: { store, directory, mail: transport },
    sharedSource: opened.sharedSource,
  });
  return { app, stopBackground: () => Promise.all([jobs.close(), delivery.close()]) };
}

async function openServices(settings: Settings, options: OpenOptions, track: Track, wake: () => void): Promise<Opened> {
  const { mainUrl, title, locale, timeZone, translations, prepareAttr, attrOptions } = settings;
  const configDir = resolve(options.configDir ?? '.');
  const places = { configDir, dataDir: resolve(configDir, settings.dataDir) };
  const { log, onFile, vet } = options;

  // The whole config is checked before anything is opened or written.
  const sharedModule = settings.shared ? await loadSharedModule(settings.shared, configDir, onFile) : undefined;
  const shared = sharedModule?.options ?? {};
  const composer = createComposer(settings.mail, {
    configDir,
    mainUrl,
    title,
    locale,
    translations,
    onTemplate: (path) => onFile?.(path, true),
  });
  const problems = findStepProblems(settings, shared, composer, features);
  if (problems.length > 0) throw new ConfigError(problems);

  const active = await Promise.all(features.map((feature) => feature.load?.(settings) ?? feature));
  const wrapped = <Service extends object>(name: keyof Probes, service: Service): Service =>
    active.reduce((inner, feature) => feature.service?.(name, inner) ?? inner, service);

  const secret = settings.secret ?? (await keptSecret(places.dataDir));
  const store = wrapped('store', track(await openStore(settings.mongodb, places)));
  await vet?.('store', store);
  // Now, or the first inbox would hold the event loop while it loads.
  if (Object.values(settings.steps).some(({ acls }) => acls)) await loadFilterEngine();
  const transport = wrapped('mail', track(await openTransport(settings.mail, places)));
  await vet?.('mail', transport);
  const keys = deriveKeys(secret);
  const services: Services = {
    steps: prepareSteps(settings.steps, shared, prepareAttr, attrOptions),
    extensions: active.flatMap((feature) => feature.extension?.(settings) ?? []),
    addressAttrs: settings.mail?.addressAttrs ?? defaultAddressAttrs,
    display: settings.mail?.display,
    delivery: { wake },
    country: settings.country,
    ...{ shared, prepareAttr, attrOptions, mainUrl, title, locale, timeZone, translations, store, composer, keys, log },
  };
  // The last of the three, since its seed changes a directory that an older config may be using.
  if (settings.ldap?.seed) onFile?.(resolve(configDir, settings.ldap.seed));
  const plainPeople = await openPeople(
    settings.ldap,
    places,
    (adapter) =>
      active.reduce(
        (inner, feature) => feature.directory?.(inner, services, settings) ?? inner,
        wrapped('directory', adapter),
      ),
    store.expiring,
  );
  const people = active.reduce((inner, feature) => feature.people?.(inner, services, settings) ?? inner, plainPeople);
  await vet?.('directory', track(people.directory));
  return { site: { ...services, people }, transport, secret, active, sharedSource: sharedModule?.source };
}

async function runOnStart(site: Site, { onStart, locale, translations }: Settings, track: Track): Promise<void> {
  const stopping = new AbortController();
  track({ close: async () => stopping.abort() });
  const render = renderer(site, { context: () => checkContext(site, createTexts(locale, translations)) });
  await onStart?.({ ...siteInfo(site), people: site.people, render, signal: stopping.signal });
}

/** Each service gets its turn, even after one that fails to close. */
async function closeInReverse(opened: Closable[]): Promise<void> {
  const failures: unknown[] = [];
  for (const service of opened.toReversed()) await service.close().catch((error: unknown) => failures.push(error));
  if (failures.length > 0) throw new AggregateError(failures, 'A service did not close.');
}
