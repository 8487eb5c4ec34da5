// Tells what each write does to an account. It wraps the directory itself, so that no hook can write around it.
import { isRequestMark } from '../../directory/account.ts';
import { typeOf } from '../../directory/attribute-names.ts';
import { basesOf, type LdapConfig } from '../../directory/config.ts';
import { isReference } from '../../directory/converters.ts';
import {
  afterChange,
  checkChanges,
  searchAll,
  type Changes,
  type Directory,
  type Entry,
  type EntryAttributes,
} from '../../directory/directory.ts';
import { isWithin, normalizeDn, parseDn, withoutBitString } from '../../directory/dn.ts';
import { filters } from '../../directory/filters.ts';
import { flavourOf } from '../../directory/flavours/flavour.ts';
import { createMapping, passwordPattern } from '../../directory/mapping.ts';
import { memberAttributes } from '../../directory/members.ts';
import { readTexts } from '../../directory/read-entry.ts';
import { loginOf } from '../../directory/site-people.ts';
import { isBinary, textValues } from '../../directory/text.ts';
import type { Fact } from './recorder.ts';

type Stored = EntryAttributes[string];

const longestValue = 200;
const mostValues = 20;

const isPassword = (name: string): boolean => passwordPattern.test(name);
const listsMembers = (name: string): boolean =>
  memberAttributes.some((one) => one.toLowerCase() === name.toLowerCase());
const asSet = (values: unknown[]): string => JSON.stringify(values.map((value) => JSON.stringify(value)).sort());

/** A value that is cut says so. */
function asKept(values: unknown[]): string[] {
  const texts = values
    .map(String)
    .map((text) => (text.length > longestValue ? `${text.slice(0, longestValue)}…` : text));
  return texts.length > mostValues ? [...texts.slice(0, mostValues), '…'] : texts;
}

export function auditedDirectory(
  directory: Directory,
  config: LdapConfig,
  keptAttrs: string[],
  attempt: (facts: Fact[], write: () => Promise<void>) => Promise<void>,
): Directory {
  const mapping = createMapping(config.attributes);
  const [loginAttribute, peopleBase] = [mapping.attributeOf('uid'), basesOf(config).people];
  const isAccount = filters.and([filters.present(loginAttribute), flavourOf(config).personFilter]);

  async function readAccount(dn: string, names: string[] = []): Promise<(Entry & { login: string }) | undefined> {
    if (!isWithin(dn, peopleBase)) return undefined;
    const attributes = [...new Set([loginAttribute, ...names])];
    const [entry] = await searchAll(directory, { base: dn, scope: 'base', filter: isAccount, attributes });
    return entry && { ...entry, login: loginOf(entry, loginAttribute) };
  }

  /** A DN that holds the login still gives it once the account is gone. */
  async function loginAt(dn: string): Promise<string | undefined> {
    const name = isWithin(dn, peopleBase) ? parseDn(dn)?.[0]?.[0] : undefined;
    return name?.attribute.toLowerCase() === loginAttribute.toLowerCase() ? name.value : (await readAccount(dn))?.login;
  }

  async function valuesOf(attrName: string, held: Stored): Promise<unknown[]> {
    const attribute = mapping.attributeOf(attrName);
    if (!isReference(attribute)) return mapping.allValues({ [attribute]: held }, attrName);
    return Promise.all(textValues(held).map(async (dn) => (await loginAt(dn)) ?? dn));
  }

  /** An attribute that no attr accounts for goes by its own name. */
  async function differences(
    before: EntryAttributes,
    changes: Changes,
  ): Promise<Required<Pick<Fact, 'attrs' | 'values'>> & { isExtended: boolean }> {
    const [attrs, values] = [new Set<string>(), {} as NonNullable<Fact['values']>];
    let isExtended = false;
    for (const [name, change] of Object.entries(changes)) {
      const [old = [], next = []] = [before[name] ?? [], afterChange(before[name], change)].map((held) =>
        held.filter((one) => !isRequestMark(one)),
      );
      if (isPassword(name) || asSet(old) === asSet(next)) continue;
      const isText = !isBinary(name) && [...old, ...next].every((one) => typeof one === 'string');
      const sameType = (attrName: string): boolean =>
        typeOf(mapping.attributeOf(attrName)).toLowerCase() === typeOf(name).toLowerCase();
      const count = attrs.size;
      for (const attrName of mapping.mappedAttrNames.filter(sameType)) {
        const [from, to] = [await valuesOf(attrName, old), await valuesOf(attrName, next)];
        if (asSet(from) === asSet(to)) continue;
        attrs.add(attrName);
        if (isText && keptAttrs.includes(attrName)) values[attrName] = { from: asKept(from), to: asKept(to) };
        if (attrName === mapping.endAttrName)
          isExtended = from.length > 0 && (to.length === 0 || String(to[0]) > String(from[0]));
      }
      if (attrs.size === count) attrs.add(name);
    }
    return { attrs: [...attrs].sort(), values, isExtended };
  }

  const described = ({ attrs, values }: Required<Pick<Fact, 'attrs' | 'values'>>): Pick<Fact, 'attrs' | 'values'> => ({
    attrs,
    ...(Object.keys(values).length > 0 && { values }),
  });

  async function memberships(group: string, changes: Changes): Promise<Fact[]> {
    const facts = new Map<string, Fact>();
    for (const [name, change] of Object.entries(changes).filter(([one]) => listsMembers(one))) {
      const spelt = (values: Stored = []): Set<string> =>
        new Set(
          textValues(values).map((one) =>
            /^memberUid$/i.test(name) ? one : (normalizeDn(withoutBitString(one)) ?? ''),
          ),
        );
      const [gone, come] = Array.isArray(change)
        ? [spelt(await readTexts(directory, group, name)), spelt(change)]
        : [spelt(change.delete), spelt(change.add)];
      for (const member of new Set([...gone, ...come])) {
        if (!member || gone.has(member) === come.has(member)) continue;
        const account = /^memberUid$/i.test(name) ? member : await loginAt(member);
        const action = come.has(member) ? 'joined' : 'left';
        if (account) facts.set(`${action} ${account}`, { account, action, group });
      }
    }
    return [...facts.values()];
  }

  async function factsOfAdd(dn: string, attributes: EntryAttributes): Promise<Fact[]> {
    const [, logins] =
      Object.entries(attributes).find(([name]) => name.toLowerCase() === loginAttribute.toLowerCase()) ?? [];
    const isGroup = Object.keys(attributes).some(listsMembers);
    if (!logins?.length || isGroup || !isWithin(dn, peopleBase)) return isGroup ? memberships(dn, attributes) : [];
    const { attrs, values } = await differences({}, attributes);
    const account = loginOf({ dn, attributes: { [loginAttribute]: logins } }, loginAttribute);
    // Not the classes and flags that every entry gets.
    const mapped = attrs.filter((name) => mapping.mappedAttrNames.includes(name));
    return [{ account, action: 'created', ...described({ attrs: mapped, values }) }];
  }

  async function factsOfModify(dn: string, changes: Changes): Promise<Fact[]> {
    const names = Object.keys(changes);
    const entry = await readAccount(
      dn,
      names.filter((name) => !isPassword(name) && !listsMembers(name)),
    );
    if (!entry) return memberships(dn, changes);
    const account = entry.login;
    const found = await differences(entry.attributes, changes);
    const facts: Fact[] = [];
    if (found.attrs.length > 0)
      facts.push({ account, action: found.isExtended ? 'renewed' : 'changed', ...described(found) });
    if (names.some(isPassword)) facts.push({ account, action: 'passwordReset' });
    return facts;
  }

  async function factsAbout(dn: string, action: Fact['action']): Promise<Fact[]> {
    const entry = await readAccount(dn);
    return entry ? [{ account: entry.login, action }] : [];
  }

  return {
    ...directory,
    add: async (dn, attributes) => attempt(await factsOfAdd(dn, attributes), () => directory.add(dn, attributes)),
    async modify(dn, changes) {
      checkChanges(changes);
      return attempt(await factsOfModify(dn, changes), () => directory.modify(dn, changes));
    },
    remove: async (dn) => attempt(await factsAbout(dn, 'deleted'), () => directory.remove(dn)),
    setPassword: async (dn, password, current) =>
      attempt(await factsAbout(dn, current === undefined ? 'passwordReset' : 'passwordChanged'), () =>
        directory.setPassword(dn, password, current),
      ),
  };
}
