// `comptex init`: a first site, that serves as it is.
import { randomBytes } from 'node:crypto';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { basename, isAbsolute, join, relative, resolve } from 'node:path';
import { defaultAddress } from '../config/parse.ts';
import { defineCommand, print } from './command.ts';
import { CommandError, UsageError } from './failures.ts';
import { configIn, defaultConfigName } from './site-config.ts';
import { starterConfig, starterPeople, starterPeopleName } from './starter.ts';

export const initCommand = defineCommand({
  name: 'init',
  summary: `Writes a commented ${defaultConfigName} that serves as it is`,
  operands: ['[folder]'],
  options: {},
  details: `The default folder is the current one. Beside the config goes ${starterPeopleName}, with a moderator\nwhose password is random. No file is ever overwritten.`,
  async run([named = '.']) {
    if (/\.[cm]?[jt]s$/.test(named)) throw new UsageError(`Give a folder. The file is always ${defaultConfigName}.`);
    const folder = resolve(named);
    const [config, people] = [join(folder, defaultConfigName), join(folder, starterPeopleName)];
    const password = randomBytes(8).toString('hex');

    await mkdir(folder, { recursive: true }).catch((cause: Error) => {
      throw new CommandError(`Cannot make the folder ${folder}: ${cause.message}`, { cause });
    });
    // A new .ts would be read in place of a site's .mjs.
    const existing = configIn(folder);
    if (existing || !(await writeNew(config, starterConfig))) {
      throw new CommandError(
        `${shortPath(existing ?? config)} exists already, and nothing was written. Name another folder.`,
      );
    }
    const hasNewPeople = await writeNew(people, starterPeople(password), 0o600).catch(async (error: unknown) => {
      // The config cannot be served without the seed, and would block a second `init`.
      await rm(config);
      throw error;
    });

    const url = `http://${defaultAddress.host}:${defaultAddress.port}`;
    const [command, target] = [invocation(), folder === process.cwd() ? '' : ` ${quoted(shortPath(config))}`];
    const who = hasNewPeople
      ? `as "moderator" with the password ${password}`
      : `as a moderator of ${starterPeopleName}`;
    await print(`Wrote ${shortPath(config)}${hasNewPeople ? ' and' : ', and kept'} ${shortPath(people)}.

  1. Run the site:  ${command} serve${target} --watch
  2. Ask for an account at ${url}/request
  3. Approve it at ${url}/steps, ${who}
  4. Read the applicant's mail:  ${command} mailbox${target}
     Follow its link, choose a password, and sign in
  5. Edit the config and reload the page. To look for mistakes:  ${command} check${target}`);
  },
});

/** False when the file exists. */
async function writeNew(path: string, text: string, mode?: number): Promise<boolean> {
  try {
    await writeFile(path, text, { flag: 'wx', mode });
    return true;
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw new CommandError(`Cannot write ${path}: ${(cause as Error).message}`, { cause });
  }
}

function shortPath(path: string): string {
  const fromHere = relative('.', path);
  return /^(\.\.|-)/.test(fromHere) || isAbsolute(fromHere) ? path : fromHere;
}

function quoted(word: string): string {
  if (process.platform === 'win32') return /[^\w.:\\/-]/.test(word) ? `"${word}"` : word;
  return /[^\w@+./-]/.test(word) ? `'${word.replaceAll("'", String.raw`'\''`)}'` : word;
}

/** The command that runs this same copy of Comptex again, from the same folder. */
function invocation(): string {
  const script = process.argv[1]!;
  if (process.env.npm_command === 'exec' || /node_modules.\.bin/.test(script)) return 'npx comptex';
  return basename(script) === 'comptex' ? 'comptex' : `node ${quoted(shortPath(script))}`;
}
