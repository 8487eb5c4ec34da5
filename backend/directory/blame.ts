import type { Values } from '../../elements/model/index.ts';
import { type Directory, isRefusal, resultCodes } from './directory.ts';
import { filters } from './filters.ts';
import type { Mapping } from './mapping.ts';
import { RefusedValueError } from './people.ts';

interface Context {
  directory: Directory;
  mapping: Mapping;
  root: string;
  /** The entry that was being changed, if it exists. */
  ownDn?: string;
}

/**
 * Turns the refusal of an entry into the refusal of one attr, when it can tell which; otherwise answers the error.
 * The protocol does not name the attribute at fault, so this reads the server's message.
 */
export async function blame(error: unknown, v: Values, context: Context): Promise<unknown> {
  const { constraintViolation, valueExists, invalidSyntax, objectClassViolation } = resultCodes;
  if (!isRefusal(error, constraintViolation, valueExists, invalidSyntax, objectClassViolation)) return error;
  const { message, resultCode } = error;
  const { mappedAttrNames, attributeOf } = context.mapping;
  const attrFor = (attribute?: string) =>
    mappedAttrNames.find((name) => attributeOf(name).toLowerCase() === attribute?.toLowerCase());

  const [refusal, attrName] =
    resultCode === objectClassViolation
      ? (['missing', attrFor(/requires attribute '([\w-]+)'/.exec(message)?.[1])] as const)
      : /unique/i.test(message)
        ? (['taken', await findTaken(message, v, context)] as const)
        : (['invalid', attrFor(/^(?:\w+ breaks constraint on )?([\w-]+)(?::|$)/.exec(message)?.[1])] as const);
  return attrName ? new RefusedValueError(attrName, refusal, message, { cause: error }) : error;
}

/**
 * OpenLDAP's message lists every attribute that must be unique, so each is searched for to find the one that is
 * taken.
 */
async function findTaken(message: string, v: Values, context: Context): Promise<string | undefined> {
  const { directory, mapping, root, ownDn } = context;
  const isListed = (name: string) => message.toLowerCase().includes(`(${mapping.attributeOf(name).toLowerCase()}=`);
  for (const attrName of new Set(['uid', ...mapping.attrsToWrite(v).filter(isListed)])) {
    const filter = filters.or([v[attrName]].flat().map((value) => mapping.attrFilter(attrName, value)));
    const { entries } = await directory.search({ base: root, filter, attributes: [], limit: 2 });
    if (entries.some(({ dn }) => dn !== ownDn)) return attrName;
  }
  return undefined;
}
