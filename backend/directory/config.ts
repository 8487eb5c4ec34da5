import type { ConnectionOptions } from 'node:tls';
import { z } from 'zod';
import type { AnyConverter } from './converters.ts';
import { isWithin, parseDn } from './dn.ts';
import { parseFilter } from './filter-syntax.ts';
import { attributeNamePattern } from './filters.ts';
import { directoryKinds, flavourOf } from './flavours/flavour.ts';
import { passwordPattern } from './mapping.ts';
import { refuseOriginalKeys } from './original-keys.ts';

const embeddedBase = 'dc=example,dc=org';

const dn = z.string().refine((text) => !!parseDn(text), 'expected a DN such as ou=people,dc=example,dc=org');
const attributeName = z.string().regex(attributeNamePattern, 'expected the name of an LDAP attribute');
const uri = z
  .string()
  .refine(
    (text) => /^ldaps?:\/\/[^/@?\s]+\/?$/.test(text) && URL.canParse(text),
    'expected ldap://host[:port] or ldaps://host[:port]',
  );

export const filterSchema = z.string().refine((text) => {
  try {
    return !!parseFilter(text);
  } catch {
    return false;
  }
}, 'expected an LDAP filter such as (!(employeeType=former))');

const hasFunctions = (value: unknown, ...names: string[]): boolean =>
  names.every((name) => typeof Object(value)[name] === 'function');

const converter = z.custom<AnyConverter>(
  (value) => hasFunctions(value, 'toLdap', 'fromLdap') || hasFunctions(value, 'read', 'write'),
  'expected one of `converters`, or { toLdap, fromLdap } for each value, or { read, write } for all of them',
);

const attributeOptions = z.strictObject({
  name: attributeName.optional(),
  converter: converter.optional(),
  multiple: z.boolean().optional(),
  fallback: z.array(attributeName.refine((name) => !passwordPattern.test(name), 'expected no password')).optional(),
  endsAccount: z.boolean().optional(),
});

const keys = z.strictObject({
  kind: z.enum(directoryKinds).optional(),
  uri: z.union([uri, z.array(uri).min(1)]).optional(),
  dn: z.string().min(1).optional(),
  password: z.string().optional(),
  startTls: z.boolean().optional(),
  tls: z.custom<ConnectionOptions>((value) => value instanceof Object, "expected Node's TLS options").optional(),
  timeoutSeconds: z.number().positive().max(600).optional(),
  seed: z.string().min(1).optional(),
  base: dn.optional(),
  base_people: dn.optional(),
  base_groups: dn.optional(),
  memberOf: z.boolean().optional(),
  nestedGroups: z.boolean().optional(),
  objectClasses: z.array(z.string().min(1)).min(1).optional(),
  attributes: z.record(z.string(), z.union([attributeName, attributeOptions])).optional(),
  requestAttribute: attributeName.optional(),
  duplicates: z.strictObject({ filter: filterSchema.optional(), namesakes: z.boolean().optional() }).optional(),
});

export type LdapConfig = z.infer<typeof keys>;

const checkedKeys = keys.superRefine((config, context) => {
  const refuse = (key: string | string[], message: string) =>
    context.addIssue({ code: 'custom', path: [key].flat(), message });
  if (config.uri) {
    if (!config.base) refuse('base', 'expected the DN of the directory, since `uri` is set');
    if (config.seed) refuse('seed', 'expected no seed, which is for the embedded directory, since `uri` is set');
    // A server takes a name with an empty password for an anonymous bind.
    if (config.dn && !config.password) refuse('password', 'expected the password of `dn`');
    if (config.password && !config.dn) refuse('dn', 'expected the account that `password` is for');
    const isInClear = !config.startTls && [config.uri].flat().some((one) => one.startsWith('ldap:'));
    if (isInClear && config.tls) {
      refuse('tls', 'expected ldaps:// URIs or `startTls: true`: without them the connection is not encrypted');
    } else if (isInClear && config.kind === 'active-directory') {
      refuse('uri', 'expected ldaps:// URIs or `startTls: true`: Active Directory sets no password without TLS');
    }
    if (config.kind === 'active-directory' && config.memberOf === false) {
      refuse('memberOf', 'expected no such key: Active Directory always keeps memberOf');
    }
  } else if (config.kind) {
    refuse('uri', 'expected the LDAP server that `kind` is for');
  } else if (config.dn || config.password) {
    refuse('uri', 'expected the LDAP server that `dn` and `password` are for');
  } else if ('uri' in config && !config.seed) {
    refuse('uri', 'expected an LDAP server, got undefined. For the embedded directory, leave `uri` out');
  }
  for (const [attrName, given] of Object.entries(config.attributes ?? {})) {
    if (!passwordPattern.test((typeof given === 'string' ? given : given.name) ?? attrName)) continue;
    refuse(['attributes', attrName], 'expected no mapping for a password: name its attr `userPassword`');
  }
  const [end, ...otherEnds] = Object.entries(config.attributes ?? {}).filter(([, given]) => Object(given).endsAccount);
  for (const [attrName] of otherEnds) {
    refuse(['attributes', attrName, 'endsAccount'], `expected it on one attr only, and ${end![0]} has it`);
  }
  const { root, people, groups } = basesOf(config);
  if (!config.base && config.uri) return;
  for (const [key, branch] of Object.entries({ base_people: people, base_groups: groups })) {
    if (parseDn(root) && parseDn(branch) && !isWithin(branch, root)) refuse(key, `expected a DN under ${root}`);
  }
});

export const ldapConfigSchema = z.unknown().superRefine(refuseOriginalKeys).pipe(checkedKeys);

/** With the defaults of its kind of directory. */
export function completeConfig(config: LdapConfig, timeZone: string): LdapConfig {
  return flavourOf(config).withDefaults(config, timeZone);
}

export function basesOf(config: LdapConfig): { root: string; people: string; groups: string } {
  const root = config.base ?? embeddedBase;
  return { root, people: config.base_people ?? `ou=people,${root}`, groups: config.base_groups ?? `ou=groups,${root}` };
}
