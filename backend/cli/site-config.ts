// How every command gets the config that its command line names.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { closestName } from '../../elements/model/index.ts';
import type { Config } from '../config/config.ts';
import { layOver } from '../config/overlay.ts';
import { features } from '../app.ts';
import { parseConfig, type Settings } from '../config/parse.ts';
import type { Options } from './command.ts';
import { CommandError, UsageError } from './failures.ts';
import { startLoad, type LoadOptions } from './load-config.ts';

export const defaultConfigName = 'comptex.config.ts';

/** Every command that takes a config has these. */
export const configOptions = {
  env: { value: 'NAME', help: 'Lays comptex.config.NAME.ts, from beside the config, over it' },
} satisfies Options;

export interface SiteConfig {
  /** With the overlay of `--env` laid over it. Still unchecked. */
  config: Config;
  /** Of the base file. Absolute. */
  path: string;
  /** What relative paths in the config start from. */
  configDir: string;
}

const extensions = ['.ts', '.mts', '.mjs', '.js', '.cjs'];

/** A compiler leaves a .js beside each .ts, so the first extension wins. */
export function configIn(folder: string): string | undefined {
  return extensions.map((ext) => join(folder, parse(defaultConfigName).name + ext)).find((path) => existsSync(path));
}

/** `file` may also be a folder that has the default file. */
export function findConfig(file: string | undefined): string {
  const named = resolve(file ?? '.');
  const isFolder = statSync(named, { throwIfNoEntry: false })?.isDirectory();
  const path = isFolder ? (configIn(named) ?? join(named, defaultConfigName)) : named;
  if (file === undefined && !existsSync(path)) {
    throw new UsageError(`There is no ${defaultConfigName} here. Name a config file, or run "comptex init".`);
  }
  return path;
}

export async function loadSiteConfig(
  file: string | undefined,
  { env, onFile, reportTo }: { env?: string } & LoadOptions,
): Promise<SiteConfig> {
  const path = findConfig(file);
  const importDefault = startLoad({ onFile, reportTo });
  // Before any of the site's code runs.
  const overlayPath = env !== undefined && existsSync(path) ? findOverlay(path, env, onFile) : undefined;
  let config = (await importDefault(path)) as unknown as Config;
  if (overlayPath) config = layOver(config, await importDefault(overlayPath), basename(overlayPath));
  return { config, path, configDir: dirname(path) };
}

function findOverlay(path: string, env: string, onFile: LoadOptions['onFile']): string {
  const { dir, name: stem, ext } = parse(path);
  const overlays = readdirSync(dir)
    .map((file) => parse(file))
    .filter((file) => file.name.startsWith(`${stem}.`) && extensions.includes(file.ext) && !file.name.endsWith('.d'))
    .map((file) => ({ ...file, env: file.name.slice(stem.length + 1) }));

  const matches = overlays.filter((one) => one.env === env);
  // A compiler leaves a .js beside each .ts.
  const found = matches.length > 1 ? matches.find((one) => one.ext === ext) : matches[0];
  if (found) return join(dir, found.base);
  if (matches.length > 1) {
    throw new CommandError(`--env ${env} could mean ${matches.map(({ base }) => base).join(' or ')}. Keep one.`);
  }

  const wanted = join(dir, `${stem}.${env}${ext}`);
  onFile?.(wanted);
  const known = [...new Set(overlays.map((one) => one.env))].sort();
  const closest = closestName(env, known);
  const list = known.length > 0 ? `Known environments: ${known.join(', ')}.` : 'This config has no environment yet.';
  throw new CommandError(
    `Unknown environment "${env}": there is no ${wanted}.\n${list}${closest ? ` Did you mean "${closest}"?` : ''}`,
  );
}

/** Checked, with its defaults and an absolute `dataDir`. */
export function settingsOf({ config, configDir }: SiteConfig): Settings {
  const settings = parseConfig(config, features);
  return { ...settings, dataDir: resolve(configDir, settings.dataDir) };
}
