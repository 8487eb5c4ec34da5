// Making an account takes two LDAP operations, the add and the password. A failure must leave all of it or none.
import { createHash } from 'node:crypto';
import type { Values } from '../../elements/model/index.ts';
import { blame } from './blame.ts';
import { basesOf, type LdapConfig } from './config.ts';
import {
  type Directory,
  type Entry,
  type EntryAttributes,
  isRefusal,
  resultCodes,
  WriteDeniedError,
} from './directory.ts';
import { childDn } from './dn.ts';
import { flavourOf } from './flavours/flavour.ts';
import type { Logins } from './logins.ts';
import type { Mapping } from './mapping.ts';
import { namesIn } from './names.ts';
import { type AccountRules, RefusedValueError } from './people.ts';
import { readEntry } from './read-entry.ts';

const markPrefix = 'comptex-request:';

/**
 * Marks an entry as made by this request. It is a hash: the id can open the request, and many people read a
 * directory.
 */
export function requestMark(requestId: string): string {
  return markPrefix + createHash('sha256').update(requestId).digest('hex').slice(0, 32);
}

export function isRequestMark(value: unknown): boolean {
  return typeof value === 'string' && value.toLowerCase().startsWith(markPrefix);
}

/** `cn` is required of a person, and few forms ask for it. */
function withFullName(v: Values, mapping: Mapping): Values {
  const { givenName, sn } = namesIn(v, mapping);
  const fullName = `${givenName} ${sn}`.trim();
  return { ...v, cn: v.cn || fullName || v.displayName, displayName: v.displayName || fullName };
}

export function createAccountMaker(
  directory: Directory,
  mapping: Mapping,
  config: LdapConfig,
  logins: Logins,
): (v: Values, requestId?: string, rules?: AccountRules) => Promise<Entry> {
  const flavour = flavourOf(config);
  const base = basesOf(config);
  const { objectClasses = ['inetOrgPerson'], requestAttribute = 'description' } = config;
  const loginAttribute = mapping.attributeOf('uid');

  async function setPassword(dn: string, password: string): Promise<void> {
    await directory.setPassword(dn, password).catch((cause: unknown) => {
      if (!isRefusal(cause, resultCodes.constraintViolation)) throw cause;
      throw new RefusedValueError('userPassword', 'invalid', cause.message, { cause });
    });
  }

  function defaultsFor(login: string): [string, EntryAttributes[string]][] {
    const otherLogins = Object.entries(flavour.otherLogins(login, base.root));
    return [
      ...Object.entries(flavour.startingAttributes()),
      ...otherLogins.map(([name, one]): [string, string[]] => [name, [one]]),
    ];
  }

  /** Answers the DN. Where a person's name is the entry's, two people may want the same one. */
  async function addUnderFreeName(names: string[], attributes: EntryAttributes): Promise<string> {
    const [dn, ...others] = names as [string, ...string[]];
    try {
      await directory.add(dn, attributes);
      return dn;
    } catch (cause) {
      if (!isRefusal(cause, resultCodes.alreadyExists)) throw cause;
      if (others.length) return addUnderFreeName(others, attributes);
      throw new RefusedValueError('uid', 'taken', `${dn} exists`, { cause });
    }
  }

  async function add(v: Values, attributes: EntryAttributes, rules: AccountRules, password?: string): Promise<Entry> {
    const login = String(v.uid);
    const problem = flavour.loginProblem?.(login);
    if (problem) throw new RefusedValueError('uid', 'invalid', problem);
    const branch = rules.branch ?? flavour.usualBranch(base.people);
    const cnAttrs = mapping.mappedAttrNames.filter((name) => name !== 'cn' && /^cn$/i.test(mapping.attributeOf(name)));
    const [fullName = ''] = [...cnAttrs, 'cn'].flatMap((name) => v[name] || []);
    const names = flavour.namesOf({ login, loginAttribute, fullName: String(fullName) });
    // By the name in lower case, so that the site's own value takes the place of a default however it is spelt.
    const all = new Map<string, [string, EntryAttributes[string]]>();
    const given = { ...attributes, objectClass: rules.objectClasses ?? objectClasses };
    for (const [name, values] of [...defaultsFor(login), ...Object.entries(given)]) {
      if (values.length) all.set(name.toLowerCase(), [name, values]);
    }
    const dns = names.map(({ attribute, value }) => childDn(attribute, value, branch));
    const dn = await addUnderFreeName(dns, Object.fromEntries(all.values())).catch((cause: unknown) => {
      if (!isRefusal(cause, resultCodes.noSuchObject)) throw cause;
      throw new WriteDeniedError(cause.resultCode, `The directory has no branch ${branch} for a new account.`, {
        cause,
      });
    });
    try {
      if (password) await setPassword(dn, password);
    } catch (error) {
      // If this fails too, the entry has no password, and the request's next try completes it.
      await directory.remove(dn).catch(() => {});
      throw error;
    }
    return { dn, attributes };
  }

  /** The attributes of which `v` has only parts, with what other writers have put there since the first try. */
  async function withOthersValues(dn: string, v: Values): Promise<EntryAttributes> {
    const written = mapping.attrsToWrite(v);
    const whole = [requestAttribute, ...written.filter((name) => !mapping.isPartial(name)).map(mapping.attributeOf)];
    const parts = written.filter((name) => !whole.includes(mapping.attributeOf(name)));
    if (!parts.length) return {};
    const attributes = [...new Set(parts.map(mapping.attributeOf))];
    const entry = await readEntry(directory, dn, attributes);
    const held = Object.fromEntries(attributes.map((name) => [name, entry?.attributes[name] ?? []]));
    for (const name of parts.filter((name) => v[name] !== undefined)) {
      const attribute = mapping.attributeOf(name);
      held[attribute] = mapping.replace(held[attribute]!, name, v[name]);
    }
    return held;
  }

  async function complete(made: Entry, attributes: EntryAttributes, password?: string): Promise<Entry> {
    // A policy with a history refuses the password that the entry already has.
    if (password && !(await directory.checkPassword(made.dn, password))) await setPassword(made.dn, password);
    const { [loginAttribute]: _, ...changes } = attributes;
    // What was left blank gets its default, as in a new entry.
    for (const [name, values] of defaultsFor(String(made.attributes[loginAttribute]?.[0]))) {
      if (changes[name]?.length === 0) changes[name] = values;
    }
    await directory.modify(made.dn, changes);
    return { dn: made.dn, attributes: { ...changes, [loginAttribute]: made.attributes[loginAttribute] ?? [] } };
  }

  return async function makeAccount(given, requestId, rules = {}) {
    const v = withFullName(given, mapping);
    const { uid: login, userPassword } = v;
    if (typeof login !== 'string' || !login.trim()) throw new RefusedValueError('uid', 'missing', 'expected a login');
    const password = userPassword ?? undefined;
    if (password !== undefined && typeof password !== 'string') {
      throw new RefusedValueError('userPassword', 'invalid', 'expected text');
    }

    const mark = requestId && requestMark(requestId);
    const attributes = mapping.toAttributes(v);
    const typed = (attributes[requestAttribute] ?? []).filter((value) => !isRequestMark(value));
    attributes[requestAttribute] = mark ? [...typed, mark] : typed;

    const { made, free } = await logins.lookUp(login, mark);
    if (!made && free === undefined) throw new RefusedValueError('uid', 'taken', `${login} is in use`);
    if (made) Object.assign(attributes, await withOthersValues(made.dn, v));
    try {
      return await (made ? complete(made, attributes, password) : add(v, attributes, rules, password));
    } catch (error) {
      throw await blame(error, v, { directory, mapping, root: base.root, sent: attributes, ownDn: made?.dn });
    }
  };
}
