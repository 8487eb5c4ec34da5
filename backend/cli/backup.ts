// `comptex backup`: a copy of `dataDir` that is sound even while servers write to it.
import { existsSync } from 'node:fs';
import { copyFile, mkdir, mkdtemp, open, readdir, rename, rm } from 'node:fs/promises';
import { dirname, join, resolve, sep } from 'node:path';
import { loadSqlite } from '../store/sqlite-driver.ts';
import { defineCommand, print } from './command.ts';
import { CommandError, UsageError } from './failures.ts';
import { configOptions, loadSiteConfig, settingsOf } from './site-config.ts';

export const backupCommand = defineCommand({
  name: 'backup',
  summary: 'Copies the embedded data to a new folder. The site may be running',
  operands: ['[config]', '<folder>'],
  options: configOptions,
  async run(operands, options) {
    const folder = resolve(operands.at(-1)!);
    const file = operands.at(-2);
    if (!file && /\.[cm]?[jt]s$/.test(folder)) throw new UsageError('Give a folder after the config file.');
    const { dataDir, mongodb, ldap, secret } = settingsOf(await loadSiteConfig(file, options));
    const names = await backUp(dataDir, folder);
    const elsewhere = [mongodb && 'MongoDB', ldap?.uri && 'LDAP', secret && "the config's secret"].filter(Boolean);
    await print(`Copied to ${folder}: ${names.join(', ')}.`);
    if (elsewhere.length > 0) await print(`Not in this copy: ${elsewhere.join(', ')}.`);
  },
});

/**
 * The store is copied before the directory. A decision made in between then leaves a waiting request whose account
 * exists, and a second approval completes it. The other order would leave an approved request with no account.
 */
const databases = ['requests.sqlite', 'directory.sqlite'];

/** The folder appears whole or not at all. Answers the names of what it holds. */
export async function backUp(dataDir: string, folder: string): Promise<string[]> {
  const names = [...databases, 'secret', 'mailbox'].filter((name) => existsSync(join(dataDir, name)));
  if (names.length === 0) throw new CommandError(`There is nothing to back up in ${dataDir}.`);
  if (existsSync(folder)) throw new CommandError(`${folder} exists already. Name a new folder.`);
  if (folder.startsWith(dataDir + sep)) throw new CommandError(`Name a folder outside ${dataDir}.`);

  await mkdir(dirname(folder), { recursive: true });
  const draft = await mkdtemp(`${folder}.partial-`);
  try {
    for (const name of names) {
      const copy = databases.includes(name) ? copyDatabase : name === 'mailbox' ? copyMailbox : copyFile;
      await copy(join(dataDir, name), join(draft, name));
      await sync(join(draft, name));
    }
    await sync(draft);
    await rename(draft, folder);
    await sync(dirname(folder));
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
  return names;
}

/** One read transaction, so writers go on. It takes in the write-ahead log, which a plain copy would miss. */
async function copyDatabase(from: string, to: string): Promise<void> {
  const Database = await loadSqlite();
  // SQLite fills a file that is empty, and keeps its mode.
  await (await open(to, 'wx', 0o600)).close();
  const database = new Database(from, { timeout: 5000 });
  try {
    database.prepare('VACUUM INTO ?').run([to]);
  } catch (cause) {
    throw new CommandError(`Cannot copy ${from}: ${(cause as Error).message}`, { cause });
  } finally {
    database.close();
  }
}

async function copyMailbox(from: string, to: string): Promise<void> {
  await mkdir(to, { mode: 0o700 });
  for (const name of (await readdir(from)).filter((one) => one.endsWith('.json'))) {
    try {
      await copyFile(join(from, name), join(to, name));
      await sync(join(to, name));
    } catch (error) {
      // The mailbox may be emptied at any time.
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
  }
}

async function sync(path: string): Promise<void> {
  // Windows syncs neither a folder nor a file that is open for reading.
  if (process.platform === 'win32') return;
  const file = await open(path, 'r');
  await file.sync().finally(() => file.close());
}
