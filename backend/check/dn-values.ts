// A login or free text, written as it is to an attribute that takes only DNs.
import type { Attr } from '../../elements/model/index.ts';
import { people } from '../actions/sources/people.ts';
import type { LdapConfig } from '../directory/config.ts';
import { modelOf } from '../hook-tags.ts';
import { collects, declarationsOf } from './carried.ts';
import { warning, type Finding } from './finding.ts';
import { stepsUpTo } from './openers.ts';
import { readSource } from './source.ts';
import { hookCallsOf, type StepNode, type Workflow } from './workflow.ts';

/** Those of RFC 4519, RFC 4524 and Active Directory. Only a server's schema tells of others. */
export const usualDnAttributes = ['manager', 'secretary', 'seeAlso', 'owner', 'assistant', 'managedBy'];

/** Every search that `sources.people` makes has the same source. */
const givesLogins = (search: unknown): boolean => String(modelOf(search)) === String(people());

function mayBeDn(attr: Attr): boolean {
  if (attr.items) return mayBeDn(attr.items);
  if (attr.oneOf_async) return !givesLogins(attr.oneOf_async);
  if (attr.oneOf) return attr.oneOf.some((choice) => String(choice.const).includes('='));
  const hints = [attr.pattern, attr.default, attr.title, attr.description, attr.uiPlaceholder].join(' ');
  return Boolean(attr.validator) || /\bDN\b|distinguished|=/i.test(hints);
}

/** `writer` is a step that writes the account, and `name` an attr whose attribute takes DNs. */
export function findTextForDn(
  rule: 'wrong-mapping' | 'directory-schema',
  workflow: Workflow,
  writer: StepNode,
  name: string,
  { attributes = {} }: LdapConfig,
): Finding[] {
  const given = attributes[name];
  const { name: attribute = name, converter } = typeof given === 'string' ? { name: given } : (given ?? {});
  if (converter || !declarationsOf(writer, name).some(({ toUserOnly }) => !toUserOnly)) return [];
  const passed = stepsUpTo(workflow, writer);
  const sources = passed.flatMap((node) => [
    ...hookCallsOf(node).flatMap(({ source }) => source ?? []),
    ...(node.step.attrs_override ? [readSource(node.step.attrs_override)] : []),
  ]);
  // A function of the site's may make a DN of it.
  if (sources.some(({ words }) => words.has(name))) return [];
  const askers = passed.filter((node) => collects(node, name));
  if (askers.length === 0 || askers.some((node) => declarationsOf(node, name).some(mayBeDn))) return [];
  const options = `${attribute === name ? '' : `name: '${attribute}', `}converter: converters.person`;
  return [
    warning(rule, {
      ...{ step: writer.name, at: `attrs.${name}`, subject: name },
      message: `${attribute} takes only DNs, and "${name}" gives a login or other text, which the directory refuses.`,
      suggestion: `For a person's login, add ${name}: { ${options} } to ldap.attributes.`,
      doubtful: sources.some(({ passesValuesOn }) => passesValuesOn),
    }),
  ];
}
