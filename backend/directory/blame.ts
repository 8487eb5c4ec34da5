import type { Values } from '../../elements/model/index.ts';
import { typeOf } from './attribute-names.ts';
import { type Directory, DirectoryError, type EntryAttributes, WriteDeniedError } from './directory.ts';
import { filters } from './filters.ts';
import { flavourOf, type ReadRefusal, otherLoginAttributes } from './flavours/flavour.ts';
import { parseDn } from './dn.ts';
import type { Mapping } from './mapping.ts';
import { plainReasons, RefusedValueError } from './people.ts';
import { UnknownPersonError } from './person-references.ts';
import { textValues } from './text.ts';

interface Context {
  directory: Directory;
  mapping: Mapping;
  root: string;
  /** What was sent to the directory. */
  sent: EntryAttributes;
  /** The entry that was being changed, if it exists. */
  ownDn?: string;
}

/**
 * Turns the refusal of an entry into the refusal of one attr, when it can tell which; otherwise answers the error.
 * The protocol does not name the attribute at fault, so this reads the server's message.
 */
export async function blame(error: unknown, v: Values, context: Context): Promise<unknown> {
  const flavour = flavourOf(context.directory);
  if (!(error instanceof DirectoryError) || error instanceof WriteDeniedError) return error;
  const read: ReadRefusal | undefined =
    error instanceof UnknownPersonError
      ? { refusal: 'invalid', attribute: error.attribute, reason: plainReasons.noAccount }
      : flavour.readRefusal(error);
  if (!read) return error;
  const { message } = error;
  const { refusal, attribute, reason = message } = read;

  let attrName = attribute && attrAtFault(attribute, message, v, context);
  if (refusal === 'taken' && !attribute) attrName = await findTaken(message, v, context);
  // Those are made of the login, unless the site has given its own.
  const isOtherLogin = otherLoginAttributes(context.directory).includes(attribute ?? '');
  if (isOtherLogin && !(attrName && v[attrName])) attrName = 'uid';
  if (refusal === 'invalid' && !attribute) attrName = await findWrongDn(message, v, context);
  return attrName ? new RefusedValueError(attrName, refusal, reason, { cause: error }) : error;
}

/** Samba refuses a DN that is malformed, or names no entry, without saying in which attribute. */
async function findWrongDn(message: string, v: Values, context: Context): Promise<string | undefined> {
  const { directory, mapping, root } = context;
  if (flavourOf(directory).namesByLogin) return undefined;
  const given = mapping
    .attrsToWrite(v)
    .flatMap((name) => textValues(givenBy(name, v, mapping)).map((value) => ({ name, value })));
  const quoted = given.filter(({ value }) => message.includes(`could not parse ${value} as `));
  // A sponsor's login may be in another attr too.
  if (quoted.length)
    return (quoted.find(({ name }) => /^(manager|secretary|seeAlso)$/i.test(mapping.attributeOf(name))) ?? quoted[0])!
      .name;
  for (const { name, value } of given.filter(({ value }) => parseDn(value))) {
    const { entries } = await directory.search({ base: root, filter: filters.eq('entryDN', value), attributes: [] });
    if (!entries.length) return name;
  }
  return undefined;
}

/** The values that this attr alone puts in its attribute. */
function givenBy(attrName: string, v: Values, mapping: Mapping): EntryAttributes[string] {
  try {
    return mapping.replace([], attrName, v[attrName] ?? '');
  } catch {
    return [];
  }
}

/** Of the attrs that share an attribute: the one whose value the server names, else one that gave any. */
function attrAtFault(attribute: string, message: string, v: Values, { mapping, sent }: Context): string | undefined {
  const isThere = (name: string) => typeOf(mapping.attributeOf(name)).toLowerCase() === attribute.toLowerCase();
  const writers = mapping.attrsToWrite(v).filter(isThere);
  const index = Number(/value #(\d+)/.exec(message)?.[1]);
  return (
    writers.find((name) => givenBy(name, v, mapping).some((one) => one === sent[mapping.attributeOf(name)]?.[index])) ??
    writers.find((name) => givenBy(name, v, mapping).length) ??
    writers[0] ??
    mapping.mappedAttrNames.find(isThere)
  );
}

/**
 * OpenLDAP's message lists every attribute that must be unique, so each is searched for to find the one that is
 * taken.
 */
async function findTaken(message: string, v: Values, context: Context): Promise<string | undefined> {
  const { directory, mapping, root, ownDn } = context;
  const isListed = (name: string) => message.toLowerCase().includes(`(${mapping.attributeOf(name).toLowerCase()}=`);
  for (const attrName of new Set(['uid', ...mapping.attrsToWrite(v).filter(isListed)])) {
    const given = textValues(givenBy(attrName, v, mapping));
    const filter = filters.or(given.map((value) => filters.eq(mapping.attributeOf(attrName), value)));
    const { entries } = await directory.search({ base: root, filter, attributes: [], limit: 2 });
    if (entries.some(({ dn }) => dn !== ownDn)) return attrName;
  }
  return undefined;
}
