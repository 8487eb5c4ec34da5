// Setting and checking a password.
import { type Directory, DirectoryError, resultCodes, type RightPassword } from '../directory.ts';
import { parseDn } from '../dn.ts';
import { hasChosenPassword } from '../domain-state.ts';
import { filters } from '../filters.ts';
import type { DirectoryKind } from '../flavours/flavour.ts';
import { bindAs } from './bind.ts';
import type { Connections } from './connection.ts';
import { setDomainPassword } from './domain-passwords.ts';
import { modifyPassword } from './password-modify.ts';

type PasswordOperations = Pick<Directory, 'setPassword' | 'checkPassword' | 'verifyPassword' | 'hasPassword'>;

export function passwordOperations(
  connections: Connections,
  kind: DirectoryKind | undefined,
  search: Directory['search'],
): PasswordOperations {
  const isDomain = kind === 'active-directory';

  /** slapd says "expired" only of the right password. No other server has been tried. */
  function isSlapd(): Promise<boolean> {
    const filter = filters.eq('objectClass', 'OpenLDAProotDSE');
    return connections
      .read((client) => client.search('', { scope: 'base', filter, attributes: ['1.1'] }))
      .then(
        ({ searchEntries }) => searchEntries.length > 0,
        () => false,
      );
  }

  async function verifyPassword(dn: string, password: string): Promise<RightPassword | undefined> {
    // An empty name or password is an anonymous bind, which succeeds. To ldapts, the name "EXTERNAL" means SASL.
    if (!password || !parseDn(dn)) return undefined;
    return connections.unbound((client) => bindAs(client, dn, password, isSlapd));
  }

  return {
    verifyPassword,
    checkPassword: async (dn, password) => Boolean((await verifyPassword(dn, password))?.accepted),
    ...(isDomain && { hasPassword: (dn: string) => hasChosenPassword({ search }, dn) }),

    async setPassword(dn, password, current) {
      // Without a name the server would change the service account's password; without a password, make one up.
      if (!parseDn(dn)) throw new DirectoryError(resultCodes.invalidDn, `"${dn}" is not a DN`);
      if (!password) throw new DirectoryError(resultCodes.unwillingToPerform, 'The password is empty');
      const request = { dn, password, current };
      await (isDomain
        ? setDomainPassword(connections, { search }, request)
        : modifyPassword(connections, request, isSlapd));
    },
  };
}
