// How a command reaches the store and the directory of a site, which may be running.
import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openSite } from '../app.ts';
import type { Settings } from '../config/parse.ts';
import { createLog } from '../log.ts';
import type { MongodbConfig } from '../store/open.ts';
import { CommandError } from './failures.ts';

type OpenedSite = Awaited<ReturnType<typeof openSite>>;
type StorePlace = { mongodb?: MongodbConfig; dataDir: string };

const hasStore = ({ mongodb, dataDir }: StorePlace): boolean =>
  Boolean(mongodb) || existsSync(join(dataDir, 'requests.sqlite'));

/** Opening would make an empty store, and a wrong path would then read as "there is nothing". */
export function requireStore(place: StorePlace): void {
  if (!hasStore(place)) throw new CommandError(`There is no store in ${place.dataDir}.`);
}

/** A terminal obeys control characters, and people and remote servers wrote these texts. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

function printTrouble(line: string): void {
  const { level, msg, login, err } = JSON.parse(line) as {
    level: string;
    msg: string;
    login?: string;
    err?: { message: string; cause?: { message: string } };
  };
  const cause = [err?.message, err?.cause?.message].filter(Boolean).join(' ');
  if (level !== 'info') console.error(printable([login, msg, cause].filter(Boolean).join(': ')));
}

const hasSecret = ({ secret, dataDir }: Settings): boolean => Boolean(secret) || existsSync(join(dataDir, 'secret'));

export const hasStarted = (settings: Settings): boolean => hasStore(settings) && hasSecret(settings);

/** For a site that has never started. It leaves nothing in its `dataDir`. */
export async function withBlankSite<Result>(
  settings: Settings,
  configDir: string,
  work: (opened: OpenedSite) => Promise<Result>,
): Promise<Result> {
  const dataDir = await mkdtemp(join(tmpdir(), 'comptex-'));
  return open({ ...settings, dataDir, mongodb: undefined }, configDir, work).finally(() =>
    rm(dataDir, { recursive: true, force: true }),
  );
}

async function open<Result>(
  settings: Settings,
  configDir: string,
  work: (opened: OpenedSite) => Promise<Result>,
): Promise<Result> {
  const opened = await openSite(settings, { configDir, log: createLog({ write: printTrouble }) });
  return work(opened).finally(opened.close);
}

export async function withSite<Result>(
  settings: Settings,
  configDir: string,
  work: (opened: OpenedSite) => Promise<Result>,
): Promise<Result> {
  requireStore(settings);
  // Another secret would read none of the server's records, such as those of the reminders that it has sent.
  if (!hasSecret(settings)) {
    throw new CommandError(
      `There is no secret in the config, nor in ${settings.dataDir}. Run this as the server runs, once it has started.`,
    );
  }
  return open(settings, configDir, work);
}
