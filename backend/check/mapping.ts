// Values that the mapping does not put where, or as, the directory needs them.
import { attrNames } from '../../elements/model/index.ts';
import { typeOf } from '../directory/attribute-names.ts';
import type { LdapConfig } from '../directory/config.ts';
import { domainDn, domainLabels, parseDn } from '../directory/dn.ts';
import { createMapping, type Mapping } from '../directory/mapping.ts';
import { collects } from './carried.ts';
import { findTextForDn, usualDnAttributes } from './dn-values.ts';
import { warning, type Finding } from './finding.ts';
import { makesAccount, runs } from './hooks.ts';
import { stepsUpTo } from './openers.ts';
import { savesValues } from './uses.ts';
import { hookCallsOf, type StepNode, type Workflow } from './workflow.ts';

const isIn = (mapping: Mapping, attrName: string, attribute: string): boolean =>
  typeOf(mapping.attributeOf(attrName)).toLowerCase() === attribute.toLowerCase();

function findIgnoredEnd({ nodes }: Workflow, mapping: Mapping): Finding[] {
  const name = mapping.endAttrName;
  if (!name || isIn(mapping, name, 'accountExpires')) return [];
  const setsEnd = (node: StepNode): boolean =>
    collects(node, name) || hookCallsOf(node).some((one) => runs(one, 'endAfter', 'expireAccount'));
  // Only a step can hold the mark.
  const step = (nodes.find(setsEnd) ?? nodes[0])?.name;
  const change =
    name === 'endDate'
      ? 'Remove ldap.attributes.endDate, and ldap.objectClasses if it was only for that.'
      : `Map ${name} to accountExpires, with no converter.`;
  return [
    {
      ...{ severity: 'warning', rule: 'wrong-mapping', path: `ldap.attributes.${name}` },
      message: `The end date is in ${mapping.attributeOf(name)}. Active Directory only heeds accountExpires, so it never ends the account.`,
      suggestion: change,
      ...(step && { ignore: { step, mark: `wrong-mapping:${name}` } }),
    },
  ];
}

function findPartOfDomain({ base = '' }: LdapConfig): Finding[] {
  if (domainLabels(base).length === (parseDn(base) ?? []).flat().length) return [];
  return [
    {
      ...{ severity: 'warning', rule: 'domain-base', path: 'ldap.base' },
      message:
        'It must be the domain itself. A login is unique in the whole domain, but is looked for only under base, so the account of a namesake cannot be made.',
      suggestion: `Write base: '${domainDn(base) || 'DC=…'}', and give the steps that make accounts an account.branch.`,
    },
  ];
}

/** A new entry takes its name from `cn`, so only a change is lost. */
function findUnsavedNames(workflow: Workflow, node: StepNode, mapping: Mapping): Finding[] {
  const hookCalls = hookCallsOf(node);
  if (!hookCalls.some((one) => runs(one, 'modifyAccount')) || hookCalls.some(makesAccount)) return [];
  return stepsUpTo(workflow, node).flatMap((asker) =>
    attrNames(asker.attrs)
      .filter((name) => isIn(mapping, name, 'cn') && collects(asker, name))
      .map((name) =>
        warning('wrong-mapping', {
          ...{ step: asker.name, at: `attrs.${name}`, subject: name },
          message: `"${name}" can be edited, but is never saved: on Active Directory, cn names the entry and is read-only.`,
          suggestion: 'Make it readOnly, or ask for displayName.',
        }),
      ),
  );
}

export function findMappingMistakes(workflow: Workflow, ldap: LdapConfig = {}): Finding[] {
  const mapping = createMapping(ldap.attributes);
  const ofDns = mapping.writableAttrNames.filter((name) => usualDnAttributes.some((one) => isIn(mapping, name, one)));
  const findings = workflow.nodes
    .filter((node) => hookCallsOf(node).some(savesValues))
    .flatMap((node) => ofDns.flatMap((name) => findTextForDn('wrong-mapping', workflow, node, name, ldap)));
  if (ldap.kind !== 'active-directory') return findings;
  return [
    ...findings,
    ...findPartOfDomain(ldap),
    ...findIgnoredEnd(workflow, mapping),
    ...workflow.nodes.flatMap((node) => findUnsavedNames(workflow, node, mapping)),
  ];
}
