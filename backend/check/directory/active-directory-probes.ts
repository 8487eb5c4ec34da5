// Active Directory tells an account its own rights, so nothing is sent but searches.
import { parentOf } from '../../directory/dn.ts';
import { filters } from '../../directory/filters.ts';
import { sidText } from '../../directory/flavours/active-directory-values.ts';
import { readTexts } from '../../directory/read-entry.ts';
import type { Probes, Right, Verdict } from './probes.ts';
import { type AccessRight, accessRights, grants } from './security-descriptor.ts';
import { CriticalControl, type Server } from './server.ts';

/** LDAP_CAP_ACTIVE_DIRECTORY_PARTIAL_SECRETS_OID */
const readOnlyControllerOid = '1.2.840.113556.1.4.1920';
/** LDAP_SERVER_SD_FLAGS_OID, for the access list alone: the whole descriptor is for administrators. */
const accessListOnly = new CriticalControl('1.2.840.113556.1.4.801', Buffer.from([0x30, 3, 2, 1, 4]));

/** CREATOR OWNER, which an inherited entry turns into whoever has made the account. */
const creatorOwner = Buffer.from('010100000000000300000000', 'hex');
/** Account Operators and Domain Admins. The schema gives them every right on a new user, whatever its branch. */
const managesAllUsers = /^S-1-5-(32-548|21-.*-512)$/;

const tasks: Record<Right, string> = {
  add: 'create user objects',
  delete: 'delete user objects',
  password: 'reset the passwords of user objects',
  modify: 'write',
};

export function activeDirectoryProbes({ people, connections, config }: Server): Probes {
  const read = (dn: string, attribute: string): Promise<string[]> => readTexts(people.directory, dn, attribute);

  async function readBytes(dn: string, attribute: string, controls: CriticalControl[] = []): Promise<Buffer[]> {
    const options = { scope: 'base' as const, attributes: [attribute], explicitBufferAttributes: [attribute] };
    const { searchEntries } = await connections.read((client) => client.search(dn, options, controls));
    return [searchEntries[0]?.[attribute] ?? []].flat().filter(Buffer.isBuffer);
  }

  async function has(dn: string, right: AccessRight, onChild = false): Promise<Verdict> {
    // The root has the SIDs of the account that asks, and of all its groups.
    const sids = await readBytes('', 'tokenGroups');
    if (onChild && sids.some((sid) => managesAllUsers.test(sidText(sid)))) return true;
    const [descriptor] = await readBytes(dn, 'nTSecurityDescriptor', [accessListOnly]);
    return descriptor && sids.length
      ? grants(descriptor, onChild ? [...sids, creatorOwner] : sids, right, onChild)
      : { unknown: 'the account may not read its own rights' };
  }

  const isAmong = (names: string[], wanted: string): boolean =>
    names.some((one) => one.toLowerCase() === wanted.toLowerCase());
  const mayModify = async (dn: string, attribute: string): Promise<boolean> =>
    isAmong(await read(dn, 'allowedAttributesEffective'), attribute);

  return {
    async mayModify(dn, attribute) {
      // One that the entry's classes lack is listed for nobody.
      return (
        (await mayModify(dn, attribute)) ||
        (isAmong(await read(dn, 'allowedAttributes'), attribute)
          ? false
          : { unknown: `no account there can have ${attribute} yet` })
      );
    },
    mayChangeValues: ({ dn, attribute }) => mayModify(dn, attribute),
    maySetPassword: (dn) => has(dn, accessRights.resetPassword),
    maySetFuturePasswords: (branch) => has(branch, accessRights.resetPassword, true),
    // The config asks for TLS, which is all that a password needs.
    obstacleToPasswords: async () => undefined,
    obstacleToReset: async () => undefined,

    async obstacleToWrites() {
      if (!(await read('', 'supportedCapabilities')).includes(readOnlyControllerOid)) return undefined;
      return { reason: 'it is a read-only domain controller', advice: 'Give one that takes writes in ldap.uri.' };
    },

    async mayAdd({ branch, objectClasses }) {
      const allowed = await read(branch, 'allowedChildClassesEffective');
      return objectClasses.some((name) => isAmong(allowed, name));
    },

    async mayDelete(dn) {
      return (await has(dn, accessRights.delete)) || has(parentOf(dn), accessRights.deleteChildUser);
    },

    async isIndexed(attribute) {
      const [base = ''] = await read('', 'schemaNamingContext');
      const query = {
        base,
        scope: 'one' as const,
        filter: filters.eq('lDAPDisplayName', attribute),
        attributes: ['searchFlags'],
      };
      const [entry] = (await people.directory.search(query)).entries;
      // fATTINDEX
      return entry
        ? Boolean(Number(entry.attributes.searchFlags?.[0]) & 1)
        : { unknown: 'the account may not read the schema' };
    },

    grant: (right, dn, attributes) =>
      `Delegate to ${config.dn}, on ${dn}, the right to ${tasks[right]}${right === 'modify' ? ` ${attributes?.join(', ')}` : ''}.`,

    index: (attributes) =>
      `In the schema, set the bit 1 ("Index this attribute") of searchFlags for ${attributes.join(', ')}.`,
  };
}
