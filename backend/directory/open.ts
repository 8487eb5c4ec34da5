import { resolve } from 'node:path';
import { basesOf, completeConfig, type LdapConfig } from './config.ts';
import type { Directory } from './directory.ts';
import { createMapping } from './mapping.ts';
import { createSharedLock, type Leases } from './shared-lock.ts';
import { createPeople, type SitePeople } from './site-people.ts';

export { type LdapConfig, ldapConfigSchema } from './config.ts';

interface Places {
  dataDir: string;
  configDir: string;
  /** The site's. The default is UTC. */
  timeZone?: string;
}

/** Connects to no server yet, so Comptex starts while LDAP is down. Close it with `people.directory.close()`. */
export async function openPeople(
  given: LdapConfig | undefined,
  places: Places,
  decorate: (directory: Directory) => Directory = (directory) => directory,
  leases?: Leases,
): Promise<SitePeople> {
  const config = completeConfig(given ?? {}, places.timeZone ?? 'UTC');
  return createPeople(decorate(await openDirectory(config, places)), config, leases && createSharedLock(leases));
}

async function openDirectory(config: LdapConfig, { dataDir, configDir }: Places): Promise<Directory> {
  const mapping = createMapping(config.attributes);
  const mapped = new Set(mapping.attributesToRead(mapping.mappedAttrNames).map((name) => name.toLowerCase()));
  if (config.uri) {
    const { openLdapDirectory } = await import('./ldap/ldap.ts');
    return openLdapDirectory({ ...config, uri: config.uri, mapped });
  }
  const { openEmbeddedDirectory } = await import('./embedded/embedded.ts');
  const seed = config.seed && resolve(configDir, config.seed);
  return openEmbeddedDirectory({ dataDir, base: basesOf(config), seed, mapped });
}
