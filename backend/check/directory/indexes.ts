// The attributes that steps search by, and that no index answers for.
import { otherLoginAttributes } from '../../directory/flavours/flavour.ts';
import { attrsOfKind } from '../../directory/person-facts.ts';
import type { Finding } from '../finding.ts';
import { attributeOf, type Needs, requestAttributeOf } from './needs.ts';
import type { Probes } from './probes.ts';
import type { SchemaRules } from './schema-rules.ts';
import { type Asker, finding, type Server } from './server.ts';
import type { Size } from './size-limit.ts';

interface Search {
  attribute: string;
  asker: Asker;
  /** As in "… reads every entry". */
  by: string;
}

function searchesOf(server: Server, { accounts, numbers, duplicates }: Needs): Search[] {
  const { people, config, isActiveDirectory } = server;
  const site = { path: 'ldap' };
  const otherLogins = otherLoginAttributes(config);
  const compared = (['mail', 'birthDay', 'family', 'given'] as const).flatMap((kind) =>
    duplicates.flatMap((asker) => {
      const isAsked = attrsOfKind(people, kind).some((name) => asker.attrNames.includes(name));
      const attributes = isAsked ? attrsOfKind(people, kind).map((name) => attributeOf(server, name)) : [];
      return attributes.map((attribute) => ({ attribute, asker, by: 'each search for duplicates' }));
    }),
  );
  return [
    // slapd adds `(objectClass=referral)` to every search.
    ...(isActiveDirectory ? [] : [{ attribute: 'objectClass', asker: site, by: 'each search' }]),
    ...[attributeOf(server, 'uid'), ...otherLogins].map((attribute) => ({
      attribute,
      asker: site,
      by: 'each sign-in',
    })),
    ...accounts.flatMap((asker) =>
      asker.creates ? { attribute: requestAttributeOf(server), asker, by: 'each new account' } : [],
    ),
    ...numbers.map((asker) => ({ attribute: asker.attribute, asker, by: 'each new number' })),
    ...compared,
  ];
}

export async function findMissingIndexes(
  server: Server,
  probes: Probes,
  schema: SchemaRules,
  needs: Needs,
  size: Size,
): Promise<Finding[]> {
  const searches = searchesOf(server, needs).filter(({ attribute }) => !schema.isKnown || schema.attribute(attribute));
  const findings: Finding[] = [];
  const untold = new Map<string, string[]>();
  for (const { attribute, asker, by } of searches.filter(
    (one, at) => searches.findIndex((other) => other.attribute === one.attribute) === at,
  )) {
    const verdict = await probes.isIndexed(attribute);
    if (typeof verdict !== 'boolean') untold.set(verdict.unknown, [...(untold.get(verdict.unknown) ?? []), attribute]);
    if (verdict !== false) continue;
    const effect = size.refusesScans
      ? 'is refused'
      : `reads every entry${size.isLarge ? '' : '. The directory is still small'}`;
    const texts = {
      subject: attribute,
      message: `${attribute} has no index, so ${by} ${effect}.`,
      suggestion: probes.index([attribute]),
    };
    findings.push(
      finding(size.refusesScans ? 'error' : size.isLarge ? 'warning' : 'note', 'directory-index', asker, texts),
    );
  }
  for (const [reason, attributes] of untold) {
    const message = `Cannot tell whether there is an index on ${attributes.join(', ')}: ${reason}.`;
    findings.push(
      finding(
        'note',
        'directory-index',
        { path: 'ldap' },
        { message, suggestion: "Ask the directory's administrator for an equality index on each." },
      ),
    );
  }
  return findings;
}
