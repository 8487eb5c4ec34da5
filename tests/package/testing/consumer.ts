// Installs the package as a site would, from a copy of the working tree: the checkout and its dist/ are left alone.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { eventually } from '../../../backend/testing/app.ts';
import { temporaryFolder } from '../../../backend/testing/campus.ts';

export const checkout = join(import.meta.dirname, '../../..');

/** The machine's npm settings stay, its registry among them. What leads back to the checkout goes. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_)|NODE_(TEST|OPTIONS|PATH)|GIT_)/.test(name)),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !/node_modules.\.bin/.test(folder))
    .join(delimiter),
  npm_config_ignore_scripts: 'false',
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
  // npx must never fetch a package of our name from the registry.
  npm_config_yes: 'false',
};

/** Answers standard output. A failure has `code`, `stdout` and `stderr`. */
export async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  const { stdout } = await promisify(execFile)(command, args, { cwd, env, timeout: 900_000 }).catch((error) => {
    error.message += error.stdout;
    throw error;
  });
  return stdout;
}

/** A repository with one commit, as a fresh clone would be if everything were committed. */
export async function copyOfWorkingTree(): Promise<string> {
  const folder = temporaryFolder();
  const filter = (path) => !['.git', 'node_modules', 'dist'].includes(basename(path));
  for (const name of readdirSync(checkout))
    cpSync(join(checkout, name), join(folder, name), { recursive: true, filter });
  const settings = ['user.name=Test', 'user.email=test@example.org', 'commit.gpgsign=false'].flatMap((one) => [
    '-c',
    one,
  ]);
  await run(folder, 'git', 'init', '--quiet');
  await run(folder, 'git', 'add', '--all');
  await run(folder, 'git', ...settings, 'commit', '--quiet', '--no-verify', '--message', 'The working tree');
  return folder;
}

export async function tarballOf(repository: string): Promise<string> {
  return join(repository, (await run(repository, 'npm', 'pack')).trim().split('\n').at(-1));
}

export const gitUrlOf = (repository: string) => `git+${pathToFileURL(repository)}`;

/** Answers the folder, which was empty. */
export async function install(source: string, ...options: string[]): Promise<string> {
  const folder = temporaryFolder();
  // Without the prefix, npm would take any folder above that has a package.json.
  await run(folder, 'npm', 'install', '--prefix', '.', ...options, source);
  return folder;
}

export function writeFiles(folder: string, files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}

/** `comptex serve`, by the link that npm made. Answers its address. */
export async function serve(t, folder: string): Promise<string> {
  const child = spawn(join(folder, 'node_modules/.bin/comptex'), ['serve', '--port', '0'], { cwd: folder, env });
  const closed = once(child, 'close');
  t.after(() => (child.kill(), closed));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  return eventually(() => {
    if (child.exitCode !== null) throw new Error(output);
    return /http:\/\/127\.0\.0\.1:\d+/.exec(output)?.[0];
  });
}
