// Everything that would stop `comptex serve`, found at once and without opening a service.
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Attrs } from '../../elements/model/index.ts';
import { advised } from '../../elements/model/internal.ts';
import { features } from '../app.ts';
import { findStepProblems } from '../config/check-steps.ts';
import { loadSharedModule } from '../config/shared-module.ts';
import { parseLdif } from '../directory/embedded/ldif.ts';
import { ConfigError, type ConfigProblem } from '../errors.ts';
import { createComposer } from '../mail/compose.ts';
import { error, type Finding } from './finding.ts';
import { parsePartially, type PartialConfig } from './partial-config.ts';

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
const sentence = (text: string): string =>
  capitalised(text.trim())
    .replace(/[:;,]$/, '')
    .replace(/(?<![.?^])$/, '.');

/** The manual's page for a key, when start-up's message says only what is wrong. */
function pageFor({ path, code }: ConfigProblem): string {
  if (code === 'mailTemplate') return 'mail';
  if (/^steps\b.*\.attrs\b/.test(path)) return 'attrs';
  return /^steps\b/.test(path) ? 'workflows' : /^contexts\b/.test(path) ? 'inbox-and-catalog' : 'configuration';
}

const ruleByCode = { unknownStep: 'broken-link', mailTemplate: 'template' } as const;

export function fromProblem(problem: ConfigProblem): Finding {
  const { path, code, message, advice } = problem;
  const rule = code ? ruleByCode[code] : 'config';
  const fault = (advice ? message.slice(0, -advice.length) : message) || 'This is not valid';
  const suggestion = advice ?? `Correct it: docs/${pageFor(problem)}.md says what is allowed.`;
  // A stack or a parser's excerpt is left as it is.
  return error(rule, path, fault.includes('\n') ? fault : sentence(fault), sentence(suggestion));
}

async function seedProblems(seed: string | undefined, configDir: string): Promise<ConfigProblem[]> {
  try {
    if (seed) parseLdif(new TextDecoder('utf-8', { fatal: true }).decode(await readFile(resolve(configDir, seed))));
    return [];
  } catch (cause) {
    return [{ path: 'ldap.seed', ...advised(`${(cause as Error).message}.`, 'Expected an LDIF file in UTF-8.') }];
  }
}

export interface StartUp extends PartialConfig {
  shared: Attrs;
}

export async function examineStartUp(config: unknown, configDir: string): Promise<StartUp> {
  const partial = parsePartially(config);
  const { settings } = partial;
  const problems = [...partial.problems, ...(await seedProblems(settings.ldap?.seed, configDir))];

  let shared: Attrs = {};
  try {
    if (settings.shared) shared = (await loadSharedModule(settings.shared, configDir)).options;
  } catch (cause) {
    if (!(cause instanceof ConfigError)) throw cause;
    problems.push(...cause.problems);
  }

  const composer = createComposer(settings.mail, { configDir, mainUrl: settings.mainUrl });
  const isNew = ({ path }: ConfigProblem): boolean => partial.problems.every((earlier) => earlier.path !== path);
  // What is left of a wrong `ldap` key may give another `base_people` than the site's.
  const isSure = ({ path }: ConfigProblem): boolean =>
    !partial.wrongKeys.includes('ldap') || !path.endsWith('.account.branch');
  problems.push(...findStepProblems(settings, shared, composer, features).filter(isNew).filter(isSure));
  return { ...partial, problems, shared };
}
