// The rules of `comptex check` on one step's attrs and labels. The playground has none of its own on them.
import '../../../elements/model/all-rules.ts';
import { examineAttrs } from '../../../elements/model/problems.ts';
import { findAttrWarnings, findIdlePages, inCountry, valueNames } from '../../../elements/model/warnings.ts';
import { lintLabels } from '../../../elements/template/lint-labels.ts';
import type { Pane, PlacedRemark, Setup } from '../source/setup.ts';

/** What the workflow puts in `v`. */
const builtInValues = ['id', 'various'];

function remark(pane: Pane, path: string, severity: PlacedRemark['severity'], ...sentences: string[]): PlacedRemark {
  const message = sentences.join(' ').replace(/^This is not valid\. /, '');
  const isOnKey = /^Unknown option|one attr of each name/.test(message);
  return { pane, path, message, severity, part: isOnKey ? 'key' : 'value' };
}

export function applyRules({ attrs = {}, values = {}, labels, options, translations }: Partial<Setup>): PlacedRemark[] {
  const { problems, sound } = examineAttrs(attrs);
  const declared = valueNames(sound);
  const isKnown = (name: string): boolean => [...declared, ...builtInValues, ...Object.keys(values)].includes(name);
  const idlePages = options?.tabs_as_pages && findIdlePages(sound);
  return [
    // A cycle has no path, but its message names its attrs.
    ...problems.map(({ path, message }) =>
      remark('attrs', path || (/(\S+) →/.exec(message)?.[1] ?? ''), 'error', message),
    ),
    ...findAttrWarnings(attrs).map(({ path, message, suggestion }) =>
      remark('attrs', path, 'warning', message, suggestion),
    ),
    ...(idlePages ? [remark('options', 'tabs_as_pages', 'warning', idlePages.message, idlePages.suggestion)] : []),
    ...[...inCountry(options?.country)].map((one) =>
      remark('options', 'country', 'error', one.message, one.suggestion),
    ),
    ...lintLabels({ attrs: sound, labels }, { declared, isKnown }, translations).map(
      ({ rule, at, message, suggestion }) => {
        const [pane, ...path] = at.split('.');
        return remark(pane as Pane, path.join('.'), rule === 'template' ? 'error' : 'warning', message, suggestion);
      },
    ),
  ];
}
