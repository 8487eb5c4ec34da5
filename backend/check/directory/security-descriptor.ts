// Whether an entry of Active Directory gives someone a right ([MS-DTYP] 2.4.4 to 2.4.6).

export interface AccessRight {
  /** One bit of an access mask. */
  bit: number;
  /** The GUID of the extended right or of the child's class, as it is stored. */
  objectType?: Buffer;
}

function guid(text: string): Buffer {
  const parts = text.split('-').map((part) => Buffer.from(part, 'hex'));
  return Buffer.concat(parts.map((part, at) => (at < 3 ? part.reverse() : part)));
}

const userClass = guid('bf967aba-0de6-11d0-a285-00aa003049e2');

export const accessRights = {
  delete: { bit: 0x10000 },
  deleteChildUser: { bit: 0x2, objectType: userClass },
  /** User-Force-Change-Password */
  resetPassword: { bit: 0x100, objectType: guid('00299570-246d-11d0-a768-00aa006e0529') },
} satisfies Record<string, AccessRight>;

const aceTypes = { allowed: 0, denied: 1, allowedObject: 5, deniedObject: 6 };
const [containerInherit, inheritOnly] = [0x2, 0x8];
const guidLength = 16;

/**
 * The first entry of the access list that speaks of this right, for one of `sids`, decides.
 * With `onChild`, the right is the one that a user under this entry inherits.
 */
export function grants(descriptor: Buffer, sids: Buffer[], { bit, objectType }: AccessRight, onChild = false): boolean {
  const list = descriptor.readUInt32LE(16);
  // An entry without a list is open to all.
  if (list === 0) return true;
  let ace = descriptor.subarray(list + 8);
  for (let left = descriptor.readUInt16LE(list + 4); left > 0; left--, ace = ace.subarray(ace.readUInt16LE(2))) {
    const type = ace.readUInt8(0);
    const applies = onChild ? ace.readUInt8(1) & containerInherit : !(ace.readUInt8(1) & inheritOnly);
    if (!Object.values(aceTypes).includes(type) || !applies || !(ace.readUInt32LE(4) & bit)) continue;
    let sidAt = 8;
    if (type >= aceTypes.allowedObject) {
      const [hasType, hasInheritedType] = [ace.readUInt32LE(8) & 1, (ace.readUInt32LE(8) >> 1) & 1];
      if (hasType && !objectType?.equals(ace.subarray(12, 12 + guidLength))) continue;
      sidAt = 12 + guidLength * (hasType + hasInheritedType);
      if (onChild && hasInheritedType && !userClass.equals(ace.subarray(sidAt - guidLength, sidAt))) continue;
    }
    if (sids.some((sid) => sid.equals(ace.subarray(sidAt, sidAt + sid.length)))) {
      return type === aceTypes.allowed || type === aceTypes.allowedObject;
    }
  }
  return false;
}
