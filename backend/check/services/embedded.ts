import { access, constants, mkdtemp, rm, stat } from 'node:fs/promises';
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { type LdapConfig, openPeople } from '../../directory/open.ts';
import { loadSqlite } from '../../store/sqlite-driver.ts';
import { openStore } from '../../store/open.ts';
import { anything, fixedBy, type Trial } from './trial.ts';

/** Or the folder above it, in which Comptex would make it. */
async function requireWritable(folder: string): Promise<void> {
  let nearest = folder;
  while (!existsSync(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  if (!(await stat(nearest)).isDirectory()) throw new Error(`${nearest} is not a folder`);
  await access(nearest, constants.W_OK | constants.X_OK);
}

export function embedded(
  service: Trial['service'],
  dataDir: string,
  more: () => Promise<string | void> = async () => {},
): Trial {
  return {
    service,
    target: `embedded, in ${dataDir}`,
    run: () =>
      requireWritable(dataDir)
        .then(more)
        .then((said) => said ?? 'The folder can be written.'),
    advice: [[anything, 'Set dataDir to a folder that this user can write.']],
  };
}

export function embeddedStore(dataDir: string): Trial {
  return embedded('store', dataDir, async () => {
    await loadSqlite().catch(fixedBy('Or set mongodb.url.'));
    if (!existsSync(join(dataDir, 'requests.sqlite'))) return 'The first start will make it.';
    const store = await openStore(undefined, { dataDir }).catch(fixedBy('Restore the file from a backup.'));
    await store.ping().finally(() => store.close());
    return 'It opens.';
  });
}

export function embeddedDirectory(ldap: LdapConfig | undefined, dataDir: string, configDir: string): Trial {
  return embedded('directory', dataDir, async () => {
    await loadSqlite().catch(fixedBy('Or set ldap.uri.'));
    if (!ldap?.seed) return undefined;
    // Opening applies the seed, so that is done on a directory of no consequence.
    const scratch = await mkdtemp(join(tmpdir(), 'comptex-check-'));
    await openPeople(ldap, { dataDir: scratch, configDir })
      .then(({ directory }) => directory.close(), fixedBy('Correct that line of the seed.'))
      .finally(() => rm(scratch, { recursive: true, force: true }));
    return 'The seed loads.';
  });
}
