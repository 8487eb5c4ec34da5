// How a command reaches the store and the directory of a site, which may be running.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { openSite } from '../app.ts';
import type { Settings } from '../config/parse.ts';
import { createLog } from '../log.ts';
import type { MongodbConfig } from '../store/open.ts';
import { CommandError } from './failures.ts';

/** Opening would make an empty store, and a wrong path would then read as "there is nothing". */
export function requireStore({ mongodb, dataDir }: { mongodb?: MongodbConfig; dataDir: string }): void {
  if (!mongodb && !existsSync(join(dataDir, 'requests.sqlite')))
    throw new CommandError(`There is no store in ${dataDir}.`);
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

export async function withSite<Result>(
  settings: Settings,
  configDir: string,
  work: (opened: Awaited<ReturnType<typeof openSite>>) => Promise<Result>,
): Promise<Result> {
  requireStore(settings);
  // Another secret would read none of the server's records, such as those of the reminders that it has sent.
  if (!settings.secret && !existsSync(join(settings.dataDir, 'secret'))) {
    throw new CommandError(
      `There is no secret in the config, nor in ${settings.dataDir}. Run this as the server runs, once it has started.`,
    );
  }
  const opened = await openSite(settings, { configDir, log: createLog({ write: printTrouble }) });
  return work(opened).finally(opened.close);
}
