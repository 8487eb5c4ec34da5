import type { OwnOptions, Translations } from '../../elements/model/index.ts';
import type { AuthConfig } from '../auth/config.ts';
import type { LdapConfig } from '../directory/open.ts';
import type { AccountsConfig } from '../features/accounts/config.ts';
import type { AuditConfig } from '../features/audit/index.ts';
import type { LoginsConfig } from '../features/logins/index.ts';
import type { MetricsConfig } from '../features/metrics/index.ts';
import type { PortalConfig } from '../features/portal/index.ts';
import type { PrivacyConfig } from '../features/privacy/index.ts';
import type { UpkeepConfig } from '../features/upkeep/index.ts';
import type { MailConfig } from '../mail/open.ts';
import type { PrepareAttr, StartedSite, Step } from '../step.ts';

/** The keys that features add. Each feature checks its own. */
export interface FeaturesConfig
  extends AccountsConfig, AuditConfig, LoginsConfig, MetricsConfig, PortalConfig, PrivacyConfig, UpkeepConfig {}

/** A site. docs/configuration.md describes each key. */
export interface Config extends FeaturesConfig {
  steps: Record<string, Step>;
  /** The public address, which links in mails and sign-in start with. The default is where the server listens. */
  mainUrl?: string;
  title?: string;
  /** The language of mails to moderators, and of pages when the browser asks for none that the site has. */
  locale?: string;
  /** The default is the machine's. */
  timeZone?: string;
  /** Where phone numbers and addresses are from unless they say otherwise, like `CH`. The default is `FR`. */
  country?: string;
  translations?: Translations;
  /** Path of a module whose default export is options by attr name. Browsers load it too, so it is public. */
  shared?: string;
  /** The site's own attr options, which hooks read in `sv.attrs` and no browser gets. */
  attrOptions?: OwnOptions;
  /** For the embedded store, directory and mailbox, and the generated secret. The default is `./data`. */
  dataDir?: string;
  /** Encrypts waiting passwords. Instances that share a store need the same one. */
  secret?: string;
  mongodb?: { url: string | undefined };
  ldap?: LdapConfig;
  mail?: MailConfig;
  auth?: AuthConfig;
  /** The portals whose pages may hold `<comptex-step>`. */
  allowedOrigins?: string[];
  /** Addresses or CIDR ranges whose identity and forwarding headers count. */
  trustedProxies?: string[];
  limits?: { bodyBytes?: number; importRows?: number; writesPerMinute?: number };
  /** Gives the step that counts, for each one of `steps`. It gets them checked, and with the overlay of `--env`. */
  prepareStep?: (step: Step, name: string) => Step;
  /** The same for each attr, once it has its `shared` options and those of `attrs_override`. */
  prepareAttr?: PrepareAttr;
  /** Runs once the services are open, before the first call. If it throws, the start stops. */
  onStart?: (site: StartedSite) => void | Promise<void>;
}

/** Adds types to a config, and does nothing else. */
export function defineConfig(config: Config): Config {
  return config;
}
