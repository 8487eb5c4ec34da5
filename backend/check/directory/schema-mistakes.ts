// Attributes and object classes that the server's schema does not take.
import { closestName } from '../../../elements/model/index.ts';
import { typeOf } from '../../directory/attribute-names.ts';
import { filters } from '../../directory/filters.ts';
import type { Definition } from '../../directory/ldap/schema.ts';
import { findTextForDn, usualDnAttributes } from '../dn-values.ts';
import type { Finding } from '../finding.ts';
import type { Workflow } from '../workflow.ts';
import { type AccountWrite, attributeOf, type Needs, requestAttributeOf } from './needs.ts';
import type { SchemaRules } from './schema-rules.ts';
import { type Asker, finding, type Server } from './server.ts';

const rule = 'directory-schema';
const dnSyntax = '1.3.6.1.4.1.1466.115.121.1.12';
/** Active Directory fills these in, or takes them from the entry's name. */
const givenByDomain = ['objectCategory', 'nTSecurityDescriptor', 'instanceType', 'objectSid', 'cn'];

const nearName = (name: string, known: Map<string, Definition>): string | undefined =>
  closestName(
    name,
    [...new Set(known.values())].flatMap(({ names }) => names),
  );

function findUnknownAttributes(server: Server, schema: SchemaRules, needs: Needs): Finding[] {
  const { people, config } = server;
  function unknown(name: string, path: string, isUsed: boolean, line: (meant: string) => string): Finding[] {
    if (schema.attribute(name)) return [];
    const meant = nearName(name, schema.attributeTypes);
    const suggestion = meant
      ? `Did you mean "${meant}"? Write ${line(meant)}.`
      : `Load the schema that defines it, or name another attribute, as in ${line('…')}.`;
    const texts = { message: `The server's schema has no attribute "${name}".`, suggestion };
    // A preset maps more attrs than a site uses.
    return [finding(isUsed ? 'error' : meant ? 'warning' : 'note', rule, { path }, texts)];
  }

  const attrNames = new Set([
    'uid',
    ...Object.keys(config.attributes ?? {}),
    ...needs.accounts.flatMap((one) => one.attrNames),
  ]);
  const findings = [...attrNames].flatMap((attrName) => {
    const isUsed = ['uid', 'cn', 'displayName', people.endAttrName].includes(attrName) || needs.attrNames.has(attrName);
    const [own, ...fallbacks] = people.attributesToRead([attrName]).map(typeOf);
    const [path, given] = [`ldap.attributes.${attrName}`, config.attributes?.[attrName]];
    const line = (meant: string): string =>
      given instanceof Object ? `${attrName}: { name: '${meant}' }` : `${attrName}: '${meant}'`;
    return [
      ...(own ? unknown(own, path, isUsed, line) : []),
      ...fallbacks.flatMap((name) => unknown(name, `${path}.fallback`, false, (meant) => `fallback: ['${meant}']`)),
    ];
  });
  if (needs.accounts.some(({ creates }) => creates)) {
    findings.push(
      ...unknown(requestAttributeOf(server), 'ldap.requestAttribute', true, (meant) => `requestAttribute: '${meant}'`),
    );
  }
  if (config.memberOf && !schema.attribute('memberOf')) {
    const message = 'The server does not keep memberOf, so no group gives any right.';
    findings.push(
      finding(
        'error',
        rule,
        { path: 'ldap.memberOf' },
        { message, suggestion: 'Remove ldap.memberOf, or load the memberof overlay.' },
      ),
    );
  }
  return findings;
}

function findWrongClasses(schema: SchemaRules, { objectClasses, classesKey, creates }: AccountWrite): Finding[] {
  const wrong = (message: string, suggestion: string): Finding =>
    finding(creates ? 'error' : 'note', rule, { path: classesKey }, { message, suggestion });
  const unknown = objectClasses.filter((name) => !schema.objectClass(name));
  if (unknown.length > 0 || !creates) {
    return unknown.map((name) => {
      const meant = nearName(name, schema.objectClasses);
      const suggestion = meant ? `Did you mean "${meant}"?` : 'Load the schema that defines it, or take it out.';
      return wrong(`The server's schema has no object class "${name}".`, suggestion);
    });
  }
  const structural = schema.lineage(objectClasses).filter(({ fields }) => !fields.AUXILIARY && !fields.ABSTRACT);
  // They must be one chain: one of them derives from all the others.
  if (structural.some(({ names }) => structural.every((other) => schema.lineage(names).includes(other)))) return [];
  const message = `An entry needs exactly one structural class, and ${objectClasses.join(', ')} make ${structural.length ? 'several' : 'none'}.`;
  return [wrong(message, 'Give one, such as inetOrgPerson or user, and auxiliary classes beside it.')];
}

async function findRefusedAttributes(server: Server, schema: SchemaRules, write: AccountWrite): Promise<Finding[]> {
  const { creates, objectClasses, classesKey } = write;
  const names = write.attrNames.map((name) => attributeOf(server, name));
  const findings: Finding[] = [];
  for (const name of creates ? [attributeOf(server, 'uid'), ...names, requestAttributeOf(server)] : names) {
    const attribute = schema.attribute(name);
    if (attribute?.fields['NO-USER-MODIFICATION']) {
      const message = `Only the server writes ${name}.`;
      findings.push(
        finding('error', rule, write, { message, suggestion: 'Give its attr converter: converters.readOnly().' }),
      );
    }
    if (!attribute || attribute.fields['NO-USER-MODIFICATION'] || schema.allows(objectClasses, attribute)) continue;
    const lists = ({ fields }: Definition): string[] => [...(fields.MUST ?? []), ...(fields.MAY ?? [])];
    const allowing = [...new Set(schema.objectClasses.values())].filter((one) =>
      lists(one).some((other) => schema.attribute(other) === attribute),
    );
    // An account that another program has made may have more classes.
    const filter = filters.or(allowing.map(({ names }) => filters.eq('objectClass', names[0]!)));
    if (!creates && (await server.people.search(filter, [], 1)).people.length > 0) continue;
    const auxiliary = allowing.filter(({ fields }) => fields.AUXILIARY).map(({ names }) => `'${names[0]}'`);
    const other =
      name === requestAttributeOf(server)
        ? 'set ldap.requestAttribute to another attribute'
        : 'map its attr to another attribute';
    findings.push(
      finding(creates ? 'error' : 'warning', rule, write, {
        subject: name,
        message: `This step writes ${name}, which the classes ${objectClasses.join(', ')} do not allow.`,
        suggestion: `Add ${auxiliary.slice(0, 3).join(' or ') || 'an auxiliary class that allows it'} to ${classesKey}, or ${other}.`,
      }),
    );
  }
  return findings;
}

function findMissingValues(server: Server, schema: SchemaRules, write: AccountWrite): Finding[] {
  const { objectClasses, attrNames, unseen } = write;
  const given = [
    ...['objectClass', requestAttributeOf(server), ...(server.isActiveDirectory ? givenByDomain : [])],
    ...['uid', ...attrNames].map((name) => attributeOf(server, name)),
  ].map(schema.attribute);
  return schema.required(objectClasses).flatMap((attribute) => {
    const name = attribute.names[0]!;
    const attrs = server.people.writableAttrNames.filter(
      (one) => schema.attribute(attributeOf(server, one)) === attribute,
    );
    if (given.includes(attribute) || unseen.some(({ words }) => attrs.some((one) => words.has(one)))) return [];
    const isSure = attrs.length === 0 || (unseen.length === 0 && !write.isWrapped);
    const effect = isSure ? 'so no account can be made' : 'unless a function of yours does';
    const give = `${attrs[0] ?? name} in this step's attrs, or with actions.${name === 'uidNumber' ? 'allocateNumber' : 'addAttrs'}`;
    return finding(isSure ? 'error' : 'warning', rule, write, {
      subject: name,
      message: `The classes ${objectClasses.join(', ')} require ${name}, which "${write.step}" never gives, ${effect}.`,
      suggestion: attrs.length ? `Give ${give}.` : `Add ${name}: {} to ldap.attributes, and give ${give}.`,
    });
  });
}

function findFullRequestAttribute(server: Server, schema: SchemaRules, write: AccountWrite): Finding[] {
  const name = requestAttributeOf(server);
  const attribute = schema.attribute(name);
  const isShared = write.attrNames.some((one) => schema.attribute(attributeOf(server, one)) === attribute);
  if (!attribute?.fields['SINGLE-VALUE'] || !isShared) return [];
  const message = `${name} takes one value, and "${write.step}" writes its own beside the request's marker.`;
  return [
    finding(
      'error',
      rule,
      { path: 'ldap.requestAttribute' },
      { message, suggestion: 'Name an attribute that no step writes.' },
    ),
  ];
}

function takesDns(schema: SchemaRules, name: string): boolean {
  const { SYNTAX: [syntax] = [], SUP: [parent] = [] } = schema.attribute(name)?.fields ?? {};
  return syntax ? syntax === dnSyntax : !!parent && takesDns(schema, parent);
}

function findTextsForDns(server: Server, schema: SchemaRules, workflow: Workflow, write: AccountWrite): Finding[] {
  const writer = workflow.nodes.find(({ name }) => name === write.step)!;
  return write.attrNames.flatMap((name) => {
    const attribute = attributeOf(server, name);
    // The usual ones are found without a server.
    const isUsual = usualDnAttributes.some((one) => one.toLowerCase() === attribute.toLowerCase());
    if (isUsual || !takesDns(schema, attribute)) return [];
    return findTextForDn(rule, workflow, writer, name, server.config);
  });
}

export async function findSchemaMistakes(
  server: Server,
  schema: SchemaRules,
  needs: Needs,
  workflow: Workflow,
): Promise<Finding[]> {
  if (!schema.isKnown) {
    const asker: Asker = { path: 'ldap.attributes' };
    const message = 'Cannot tell whether the attributes and object classes exist: the account may not read the schema.';
    const suggestion =
      'Let it read the schema. In OpenLDAP\'s frontend: olcAccess: to dn.base="cn=Subschema" by users read';
    return [finding('note', rule, asker, { message, suggestion })];
  }
  const findings = findUnknownAttributes(server, schema, needs);
  for (const write of needs.accounts.filter(({ attrNames }) => attrNames.length > 0)) {
    const wrongClasses = findWrongClasses(schema, write);
    findings.push(...wrongClasses);
    if (wrongClasses.length > 0) continue;
    findings.push(...(await findRefusedAttributes(server, schema, write)));
    findings.push(...findTextsForDns(server, schema, workflow, write));
    if (write.creates)
      findings.push(...findMissingValues(server, schema, write), ...findFullRequestAttribute(server, schema, write));
  }
  return findings;
}
