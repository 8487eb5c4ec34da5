// Changing an account: one write, of the attributes that differ.
import type { Values } from '../../elements/model/index.ts';
import { isRequestMark } from './account.ts';
import { blame } from './blame.ts';
import { basesOf, type LdapConfig } from './config.ts';
import {
  type Changes,
  type Directory,
  type Entry,
  type EntryAttributes,
  isRefusal,
  resultCodes,
  searchAll,
} from './directory.ts';
import { filters } from './filters.ts';
import { flavourOf } from './flavours/flavour.ts';
import type { Mapping } from './mapping.ts';
import { namesIn } from './names.ts';
import type { People } from './people.ts';
import { foldText, textValues } from './text.ts';

type Stored = EntryAttributes[string];

interface Plan {
  changes: EntryAttributes;
  /** What was read in those of the attributes that other writers may share. */
  seen: EntryAttributes;
  /** The attrs that differ. */
  changed: Values;
}

/** Each try but the last is lost to another writer, who changed the same attribute between the read and the write. */
const mostTries = 10;

/** An attribute's values are a set. A change of case is a change. */
function sameValues(a: Stored, b: Stored): boolean {
  const bytesOf = (values: Stored) => new Set(values.map((value) => Buffer.from(value).toString('latin1')));
  const [these, those] = [bytesOf(a), bytesOf(b)];
  return these.size === those.size && [...these].every((value) => those.has(value));
}

export function createAccountUpdater(directory: Directory, mapping: Mapping, config: LdapConfig): People['update'] {
  const base = basesOf(config);
  const loginAttribute = mapping.attributeOf('uid');
  const attrsIn = (pattern: RegExp) =>
    mapping.mappedAttrNames.filter((name) => pattern.test(mapping.attributeOf(name)));
  const [nameAttrs, fullNameAttrs] = [attrsIn(/^(givenName|sn)$/), attrsIn(/^(cn|displayName)$/)];

  /** A full name that was made of the names follows them. One that someone has worded stays. */
  function withFullNames(v: Values, { attributes }: Entry): Values {
    const before = mapping.toValues(attributes, [...nameAttrs, ...fullNameAttrs]);
    const fullName = (values: Values) => Object.values(namesIn(values, mapping)).join(' ').trim();
    const [was, is] = [fullName(before), fullName({ ...before, ...v })];
    const following = fullNameAttrs.filter((name) => is && before[name] === was && (v[name] ?? was) === was);
    return { ...v, ...Object.fromEntries(following.map((name) => [name, is])) };
  }

  async function write(entry: Entry, plan: Plan, classes: string[] = []): Promise<void> {
    const { changes, seen } = plan;
    const sent: Changes = {};
    for (const [name, values] of Object.entries(changes)) {
      // What another writer has added since stays. If one has removed a value, the directory refuses.
      sent[entry.heldAs?.[name] ?? name] = seen[name] ? { delete: seen[name], add: values } : values;
    }
    await directory.modify(entry.dn, sent).catch(async (error: unknown) => {
      // An attribute without an equality rule can only be replaced whole.
      if (isRefusal(error, resultCodes.inappropriateMatching) && Object.keys(seen).length) {
        return write(entry, { ...plan, seen: {} }, classes);
      }
      // An older entry may lack the auxiliary class that allows an attribute.
      const held = textValues(entry.attributes.objectClass).map(foldText);
      const lacking = classes.filter((name) => !held.includes(foldText(name)));
      if (!isRefusal(error, resultCodes.objectClassViolation) || !lacking.length) throw error;
      await directory.modify(entry.dn, { ...sent, objectClass: { add: lacking } });
    });
  }

  /** Undefined when the attr has this value already. */
  function rewritten(held: Stored, attrName: string, value: unknown): Stored | undefined {
    const shown = held.filter((one) => !isRequestMark(one));
    const wanted = mapping.replace(shown, attrName, value).filter((one) => !isRequestMark(one));
    return sameValues(shown, wanted) ? undefined : [...wanted, ...held.filter(isRequestMark)];
  }

  function planFor({ attributes }: Entry, v: Values): Plan {
    const { changes, seen, changed }: Plan = { changes: {}, seen: {}, changed: {} };
    for (const attrName of mapping.attrsToWrite(v)) {
      const [attribute, value] = [mapping.attributeOf(attrName), v[attrName]];
      if (attribute === loginAttribute || value === undefined) continue;
      const [held, pending] = [attributes[attribute] ?? [], changes[attribute]];
      // Against the entry first: an attr that is as it was must not undo another's change of their attribute.
      const alone = rewritten(held, attrName, value);
      if (!alone) continue;
      changes[attribute] = pending ? (rewritten(pending, attrName, value) ?? pending) : alone;
      changed[attrName] = value;
      if (mapping.isPartial(attrName)) seen[attribute] = held;
    }
    return { changes, seen, changed };
  }

  return async function updateAccount(id, given, rules) {
    const attrNames = [...mapping.attrsToWrite(given), ...nameAttrs, ...fullNameAttrs, 'objectClass'];
    const filter = filters.and([filters.eq(loginAttribute, id), flavourOf(config).personFilter]);
    for (let tries = 1; ; tries++) {
      const entries = await searchAll(directory, {
        base: base.people,
        filter,
        attributes: mapping.attributesToRead(attrNames),
      });
      const [entry] = entries;
      if (!entry || entries.length > 1) return undefined;

      const plan = planFor(entry, withFullNames(given, entry));
      const { changes, seen, changed } = plan;
      try {
        if (Object.keys(changes).length) await write(entry, plan, rules?.objectClasses ?? config.objectClasses);
        return Object.keys(changed);
      } catch (error) {
        const isStale = Object.keys(seen).length && isRefusal(error, resultCodes.noSuchValue, resultCodes.valueExists);
        if (isStale && tries < mostTries) continue;
        throw await blame(error, changed, { directory, mapping, root: base.root, sent: changes, ownDn: entry.dn });
      }
    }
  };
}
