// The people and groups that other tests give to slapd, as Active Directory would hold them.
import { childDn, normalizeDn } from '../directory/dn.ts';
import { parseLdif } from '../directory/embedded/ldif.ts';
import { textValues } from '../directory/text.ts';

export const domain = 'dc=example,dc=test';

export const inDomain = (dn: string): string => dn.replace(/dc=example,dc=org$/i, domain);

/** A person becomes a `user` named by `cn`, and any group a `group`. Members must come before their groups. */
export function asDomainLdif(ldif: string): string {
  const renamed = new Map<string | undefined, string>();
  const newDn = (dn: string): string => renamed.get(normalizeDn(dn)) ?? inDomain(dn);
  const records = parseLdif(ldif).map(({ dn, attributes: { objectClass, uid, cn, member, ...others } }) => {
    const [login, name] = [textValues(uid)[0], textValues(cn)[0]];
    if (login) renamed.set(normalizeDn(dn), childDn('cn', name ?? login, inDomain(dn.replace(/^[^,]+,/, ''))));
    const isGroup = textValues(objectClass).some((one) => /group/i.test(one));
    const kind = login
      ? { objectClass: ['user'], sAMAccountName: [login], userPrincipalName: [`${login}@example.test`] }
      : {
          objectClass: isGroup ? ['group'] : objectClass!,
          ...(isGroup && { sAMAccountName: [name!.replace(/[^\w -]/g, '_')] }),
        };
    // A hash is of no use there, and an account without a password would be disabled.
    const [inClear = `${login}-password`] = textValues(others.userPassword).filter((one) => !one.startsWith('{'));
    const password = login && { userPassword: [inClear] };
    const lines = Object.entries({
      dn: [newDn(dn)],
      ...kind,
      ...others,
      ...password,
      member: textValues(member).map(newDn),
    });
    return lines.flatMap(([attribute, values]) =>
      values.map((value) => `${attribute}:: ${Buffer.from(value).toString('base64')}\n`),
    );
  });
  return records.map((lines) => lines.join('')).join('\n');
}
