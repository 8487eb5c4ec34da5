// Runs every rule of `comptex check`. It reads the config's files, and opens and writes nothing else.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Config } from '../config/config.ts';
import type { Settings } from '../config/parse.ts';
import { createMapping } from '../directory/mapping.ts';
import { defaultAddressAttrs } from '../mail/address.ts';
import { builtInTemplate } from '../mail/built-in.ts';
import { defaultDatabaseWarning } from '../store/open.ts';
import { findAttrMistakes, findSectionsAsValues } from './attrs.ts';
import { findDroppedValues } from './dropped.ts';
import { findEarlyDuplicateChecks } from './duplicates.ts';
import { findIdleEndDates } from './end-date.ts';
import { applyMarks, bySeverity, warning, type Finding } from './finding.ts';
import { findUnguardedWrites } from './guards.ts';
import { findBrokenLinks } from './links.ts';
import { findMappingMistakes } from './mapping.ts';
import { findMisplacedHooks } from './misplaced.ts';
import { findMissingAccounts } from './openers.ts';
import { findOriginalCalls } from './original-calls.ts';
import { findOriginalCode } from './original-code.ts';
import { findOriginalAcls, findOriginalMapping } from './original-directory.ts';
import { findOwnOptions } from './own-options.ts';
import { findProvisioningMistakes } from './provisioning.ts';
import { findUnreachable } from './reach.ts';
import { findUnknownSenders } from './senders.ts';
import { examineStartUp, fromProblem, type StartUp } from './start-up.ts';
import { findTemplateMistakes } from './texts.ts';
import { findUnusedValues } from './unused.ts';
import type { SiteFacts } from './uses.ts';
import { hookKeys, marksOf, readWorkflow, type StepNode, type Workflow } from './workflow.ts';

export interface Checked extends Pick<StartUp, 'settings' | 'wrongKeys'> {
  /** Errors, then warnings, then notes. */
  findings: Finding[];
  /** Those that a `check_ignore` marks as intended. */
  ignored: Finding[];
  workflow: Workflow;
}

function siteFacts({ ldap, mail }: Settings, configDir: string): SiteFacts {
  function textOf(template: string): string {
    try {
      return readFileSync(resolve(configDir, mail?.templates ?? '.', template), 'utf8');
    } catch {
      // A built-in template, a template's own text, or a missing file, which start-up reports.
      return builtInTemplate(template, 'en') ?? template;
    }
  }

  function valuesInMail(template: string): string[] {
    const tags = textOf(template).match(/\{\{[^]*?\}\}/g) ?? [];
    const paths = tags.join('').matchAll(/\bv(?:_display)?(?:\.([\p{L}\p{N}_$-]+)|\[\s*(['"])(.*?)\2)/gu);
    return [...paths].map(([, name, , quoted]) => name ?? quoted!);
  }

  function variablesInMail(template: string): string[] {
    const text = textOf(template);
    // In any other block, a bare name may be a field of the block's own value.
    if (/\{\{~?\s*#(?!\s*(if|unless)\b)/.test(text)) return [];
    const tags = text.matchAll(/\{\{[{~]?\s*(?:#\s*(?:if|unless)\s+)?([\p{L}\p{N}_$-]+)\s*~?\}\}/gu);
    return [...tags].map(([, name]) => name!);
  }

  const listsValues = (template: string): boolean =>
    /\{\{[^}]*\b(summary\b|v_display\.various\.diff|v(_display)?\s*~?\}\})/.test(textOf(template));

  const { mappedAttrNames: mapped, endAttrName } = createMapping(ldap?.attributes);
  const addressAttrs = mail?.addressAttrs ?? defaultAddressAttrs;
  return { mapped, endAttrName, addressAttrs, valuesInMail, listsValues, variablesInMail };
}

/** What a misspelt `actions.createComte` gives: the step would then do nothing, without a word. */
function findUndefinedHooks({ name, step }: StepNode): Finding[] {
  const message = 'It is undefined, so nothing runs here.';
  const suggestion = "Check the hook's spelling, or leave the key out. The original's hooks are in 'comptex/original'.";
  const unset = [...hookKeys, 'attrs_override' as const].filter((key) => key in step && !step[key]);
  return unset.map((key) => warning('undefined-hook', { step: name, at: key, message, suggestion }));
}

function findIdleHooks({ name, step }: StepNode, { sv_ttl_days }: Settings): Finding[] {
  if (!step.action_before_purge || sv_ttl_days) return [];
  const texts = { message: 'Requests never expire here, so it never runs.', suggestion: 'Set sv_ttl_days.' };
  return [warning('idle-hook', { step: name, at: 'action_before_purge', ...texts, doubtful: true })];
}

function findDefaultDatabase({ mongodb }: Settings): Finding[] {
  const texts = defaultDatabaseWarning(mongodb);
  return texts ? [{ severity: 'warning', rule: 'default-database', path: 'mongodb.url', ...texts }] : [];
}

export async function checkConfig(config: unknown, configDir: string): Promise<Checked> {
  const { settings, problems, wrongKeys, shared } = await examineStartUp(config, configDir);
  const workflow = readWorkflow(settings.steps, shared, settings.prepareAttr);
  const site = siteFacts(settings, configDir);

  const all = [
    ...problems.map(fromProblem),
    ...findDefaultDatabase(settings),
    ...findBrokenLinks(workflow),
    ...findTemplateMistakes(workflow, site, settings.translations),
    ...workflow.nodes.flatMap(findUndefinedHooks),
    ...workflow.nodes.flatMap(findMisplacedHooks),
    ...workflow.nodes.flatMap((node) => findIdleHooks(node, settings)),
    ...findOriginalCalls(workflow, site, config as Config),
    ...findOriginalCode(workflow, config as Config),
    ...findOriginalMapping(settings.ldap),
    ...workflow.nodes.flatMap((node) => findOriginalAcls(node, settings.ldap)),
    ...findOwnOptions(workflow, settings.attrOptions),
    ...findMissingAccounts(workflow),
    ...findUnguardedWrites(workflow),
    ...findUnreachable(workflow).filter(({ path }) => path !== 'steps' || problems.length === 0),
    ...findDroppedValues(workflow, site),
    ...findUnusedValues(workflow, site),
    ...findIdleEndDates(workflow, site),
    ...findProvisioningMistakes(workflow),
    ...findMappingMistakes(workflow, settings.ldap),
    ...findUnknownSenders(workflow),
    ...findEarlyDuplicateChecks(workflow),
    ...workflow.nodes.flatMap((node) => findAttrMistakes(node, settings.attrOptions)),
    ...findSectionsAsValues(workflow, site),
  ];
  const distinct = [...new Map(all.map((finding) => [`${finding.path} ${finding.message}`, finding])).values()];
  const { findings, ignored } = applyMarks(distinct, marksOf(workflow));
  return { findings: findings.sort(bySeverity), ignored, workflow, settings, wrongKeys };
}
