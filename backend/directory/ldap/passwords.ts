// Setting and checking a password.
import { Attribute, BerWriter, Change, ResultCodeError } from 'ldapts';
import { type Directory, DirectoryError, resultCodes } from '../directory.ts';
import { parseDn } from '../dn.ts';
import { unicodePwd } from '../flavours/active-directory-values.ts';
import type { DirectoryKind } from '../flavours/flavour.ts';
import type { Connections } from './connection.ts';

export const passwordModifyOid = '1.3.6.1.4.1.4203.1.11.1';

/** How servers refuse a bind for a wrong password, or an account that is unknown, locked or without a password. */
const bindRefusals: number[] = [
  resultCodes.constraintViolation,
  resultCodes.noSuchObject,
  resultCodes.invalidDn,
  resultCodes.inappropriateAuthentication,
  resultCodes.invalidCredentials,
  resultCodes.unwillingToPerform,
];

export function passwordOperations(
  connections: Connections,
  kind: DirectoryKind | undefined,
): Pick<Directory, 'setPassword' | 'checkPassword'> {
  return {
    async setPassword(dn, password) {
      // Without a name the server would change the service account's password; without a password, make one up.
      if (!parseDn(dn)) throw new DirectoryError(resultCodes.invalidDn, `"${dn}" is not a DN`);
      if (!password) throw new DirectoryError(resultCodes.unwillingToPerform, 'The password is empty');
      await connections.write(async (client) => {
        if (kind !== 'active-directory')
          return void (await client.exop(passwordModifyOid, passwordModifyRequest(dn, password)));
        const modification = new Attribute({ type: 'unicodePwd', values: [unicodePwd(password)] });
        await client.modify(dn, new Change({ operation: 'replace', modification }));
      });
    },

    async checkPassword(dn, password) {
      // An empty name or password is an anonymous bind, which succeeds. To ldapts, the name "EXTERNAL" means SASL.
      if (!password || !parseDn(dn)) return false;
      return connections.unbound((client) =>
        client.bind(dn, password).then(
          () => true,
          (error: unknown) => {
            if (error instanceof ResultCodeError && bindRefusals.includes(error.code)) return false;
            throw error;
          },
        ),
      );
    },
  };
}

/** RFC 3062: a sequence of [0] the account and [2] its new password. */
function passwordModifyRequest(dn: string, password: string): Buffer {
  const writer = new BerWriter();
  writer.startSequence();
  writer.writeString(dn, 0x80);
  writer.writeString(password, 0x82);
  writer.endSequence();
  return writer.buffer;
}
