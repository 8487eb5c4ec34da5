// What `comptex check` reports. docs/check.md describes each rule.
import { attrRules } from '../../elements/model/advice.ts';
import { closestName } from '../../elements/model/index.ts';

/** Those of `--services` that may be intended. */
export const directoryRules = ['directory-schema', 'directory-entry', 'directory-right', 'directory-index'] as const;

/** The rules whose findings may be intended, and that `check_ignore` can therefore name. */
export const warningRules = [
  'unreachable',
  'dropped-value',
  'unused-value',
  'unguarded-write',
  'unknown-sender',
  'early-duplicates',
  'unchecked-proof',
  'undefined-hook',
  'unknown-value',
  ...attrRules,
  'section-as-value',
  'not-a-template',
  'component',
  'unknown-step',
  'no-account',
  'idle-hook',
  'original-style',
  'own-option',
  'login-rule',
  'early-login',
  'wrong-mapping',
  ...directoryRules,
] as const;

export type Rule =
  | (typeof warningRules)[number]
  | 'config'
  | 'broken-link'
  | 'template'
  | 'wrong-hook'
  | 'unused-ignore'
  | 'directory-kind'
  | 'domain-base'
  | 'size-limit'
  | 'default-database';

export interface Finding {
  /** An error or a warning fails the check. A note tells what could not be decided. */
  severity: 'error' | 'warning' | 'note';
  rule: Rule;
  path: string;
  message: string;
  suggestion: string;
  /** For a finding that may be intended: the text that silences it, in the `check_ignore` of that step. */
  ignore?: { step: string; mark: string };
}

export function error(rule: Rule, path: string, message: string, suggestion: string): Finding {
  return { severity: 'error', rule, path, message, suggestion };
}

interface Warning {
  step: string;
  /** From the step. */
  at?: string;
  /** The value or attr that it is about. */
  subject?: string;
  message: string;
  suggestion: string;
  /** It rests on a function that cannot be read, so it is only a note. */
  doubtful?: boolean;
}

export function warning(
  rule: (typeof warningRules)[number],
  { step, at, subject, doubtful, ...texts }: Warning,
): Finding {
  return {
    severity: doubtful ? 'note' : 'warning',
    rule,
    path: at ? `steps.${step}.${at}` : `steps.${step}`,
    ...texts,
    ignore: { step, mark: subject === undefined ? rule : `${rule}:${subject}` },
  };
}

export function quoted(names: Iterable<string>, separator = ', '): string {
  return [...new Set(names)].map((name) => `"${name}"`).join(separator);
}

const silences = (step: string, mark: string, { ignore, rule }: Finding): boolean =>
  ignore?.step === step && (mark === ignore.mark || mark === rule);

export const isMarked = (finding: Finding, marksByStep: Map<string, string[]>): boolean =>
  [...marksByStep].some(([step, marks]) => marks.some((mark) => silences(step, mark, finding)));

/** Errors, then warnings, then notes. */
export function bySeverity(a: Finding, b: Finding): number {
  const rank = ({ severity }: Finding): number => ['error', 'warning', 'note'].indexOf(severity);
  return rank(a) - rank(b);
}

/** Leaves out the findings that their step marks as intended, and tells of the marks that silence nothing. */
export function applyMarks(
  findings: Finding[],
  marksByStep: Map<string, string[]>,
): { findings: Finding[]; ignored: Finding[] } {
  const marks = [...marksByStep].flatMap(([step, all]) => all.map((mark, index) => ({ step, mark, index })));
  const ignored = findings.filter((finding) => isMarked(finding, marksByStep));

  const unused = marks.flatMap(({ step, mark, index }): Finding[] => {
    if (ignored.some((finding) => silences(step, mark, finding))) return [];
    const path = `steps.${step}.check_ignore.${index}`;
    const [rule = ''] = mark.split(':');
    // Only a server can tell whether it serves.
    if ((directoryRules as readonly string[]).includes(rule)) return [];
    // Only a note: the mark may serve under another --env, or in another step that shares these options.
    if ((warningRules as readonly string[]).includes(rule)) {
      return [
        {
          severity: 'note',
          rule: 'unused-ignore',
          path,
          message: `"${mark}" silences nothing.`,
          suggestion: 'Remove it.',
        },
      ];
    }
    const meant = closestName(rule, warningRules);
    const suggestion = meant ? `Did you mean "${meant}"?` : `Expected one of: ${warningRules.join(', ')}.`;
    return [error('config', path, `"${rule}" is not a rule that can be ignored.`, suggestion)];
  });
  return { findings: [...findings.filter((finding) => !ignored.includes(finding)), ...unused], ignored };
}
