// Active Directory. Names in capitals or brackets are Microsoft's, to look up in its docs.
import { randomInt } from 'node:crypto';
import type { LdapConfig } from '../config.ts';
import { converters } from '../converters.ts';
import { type DirectoryError, resultCodes } from '../directory.ts';
import { domainLabels } from '../dn.ts';
import { plainReasons } from '../people.ts';
import { accountExpiry, disabledFlag, never, normalAccount, unicodePwd } from './active-directory-values.ts';
import type { Flavour, ReadRefusal } from './flavour.ts';

const [longestCn, longestLogin] = [64, 20];

type Attributes = NonNullable<LdapConfig['attributes']>;

/** The site's own mapping wins, and so does its own attr for one of these attributes. */
function withUsualAttributes(own: Attributes, timeZone: string): Attributes {
  const usual = {
    uid: { name: 'sAMAccountName' },
    endDate: { name: 'accountExpires', converter: accountExpiry(timeZone) },
    accountDisabled: { name: 'userAccountControl', converter: disabledFlag },
    // It names the entry, which a modify cannot change.
    cn: { name: 'cn', converter: converters.readOnly() },
  };
  const given = Object.entries(own).map(([attrName, one]) => {
    const options = typeof one === 'string' ? { name: one } : { name: attrName, ...one };
    const name = options.name?.toLowerCase();
    if (name === 'cn') return [attrName, { ...options, converter: converters.readOnly(options.converter) }] as const;
    return [
      attrName,
      name === 'accountexpires' ? { converter: usual.endDate.converter, ...options } : options,
    ] as const;
  });
  const claimed = given.map(([, { name }]) => name?.toLowerCase());
  const left = Object.entries(usual).filter(
    ([attrName, { name }]) => attrName === 'uid' || attrName === 'cn' || !claimed.includes(name.toLowerCase()),
  );
  return Object.fromEntries([...left, ...given]);
}

/** Nobody knows it. It has no two letters in a row, since a policy refuses a password that holds part of the name. */
function unknownPassword(): string {
  return Array.from({ length: 32 }, (_, at) => `${'Aa'[at % 2]}${randomInt(100)}-`).join('');
}

function cut(text: string, length: number): string {
  return text
    .slice(0, length)
    .replace(/\p{Cs}$/u, '')
    .trimEnd();
}

/** Windows names the attribute as in `Att 9026e (accountExpires)`. Samba has several wordings. */
function readRefusal({ message, resultCode }: DirectoryError): ReadRefusal | undefined {
  const named = /\bAtt \w+ \(([\w-]+)\)|(?:attribute|samldb:) '?([\w-]+)/.exec(message);
  const attribute = named?.[1] ?? named?.[2];
  // ERROR_DS_UPN_VALUE_NOT_UNIQUE_IN_FOREST
  if (/^000021C8|already in use/.test(message)) return { refusal: 'taken', attribute };
  // ERROR_INVALID_ACCOUNT_NAME
  if (/^00000523/.test(message))
    return { refusal: 'invalid', attribute: 'sAMAccountName', reason: plainReasons.loginCharacter };
  if (/could not parse .* DN/s.test(message)) return { refusal: 'invalid', reason: plainReasons.notDn };
  const { constraintViolation, invalidSyntax, valueExists } = resultCodes;
  if (![constraintViolation, invalidSyntax, valueExists].some((code) => code === resultCode)) return undefined;
  // The messages hold DNs and paths of the server's source, which tell a person nothing.
  if (/^000020B5/.test(message)) return { refusal: 'invalid', attribute, reason: plainReasons.noEntry };
  if (/^00002081|SINGLE-VALUE/.test(message)) return { refusal: 'invalid', attribute, reason: plainReasons.oneValue };
  return { refusal: 'invalid', attribute, reason: plainReasons.format };
}

export const activeDirectory: Flavour = {
  withDefaults: (config, timeZone) => ({
    ...config,
    // A domain keeps its people and groups in any organizational unit.
    base_people: config.base_people ?? config.base,
    base_groups: config.base_groups ?? config.base,
    memberOf: true,
    objectClasses: config.objectClasses ?? ['user'],
    // A user's `description` takes one value. This one is for sites to use, and has an index.
    requestAttribute: config.requestAttribute ?? 'msDS-cloudExtensionAttribute20',
    attributes: withUsualAttributes(config.attributes ?? {}, timeZone),
  }),
  // [SAM_USER_OBJECT]: groups and computers have a login too. The critical ones are Administrator, Guest and krbtgt.
  personFilter: '(&(sAMAccountType=805306368)(!(isCriticalSystemObject=TRUE)))',
  groupFilter: '(objectClass=group)',
  longestLogin,
  loginProblem(login) {
    if (login.length > longestLogin) return plainReasons.loginLength;
    // With an @, it would be taken for a principal name.
    return /["/\\[\]:;|=,+*?<>@\p{Cc}]|\.$/u.test(login) ? plainReasons.loginCharacter : undefined;
  },
  namesByLogin: false,
  usualBranch: (peopleBase) => (/^\s*dc\s*=/i.test(peopleBase) ? `CN=Users,${peopleBase}` : peopleBase),

  namesOf({ login, fullName }) {
    const name = fullName.replace(/[\s\p{Cc}]+/gu, ' ').trim() || login;
    const withLogin = `${cut(name, Math.max(0, longestCn - login.length - 3))} (${login})`;
    return [cut(name, longestCn), withLogin].map((value) => ({ attribute: 'CN', value }));
  },

  otherLogins: (login, root) => ({ userPrincipalName: `${login}@${domainLabels(root).join('.')}` }),
  // An account without a password must be disabled, and would then look the same as one that an administrator has
  // disabled. So it gets one that nobody knows, marked as not chosen yet.
  startingAttributes: () => ({
    userAccountControl: [String(normalAccount)],
    unicodePwd: [unicodePwd(unknownPassword())],
    pwdLastSet: ['0'],
    accountExpires: [never],
  }),
  readRefusal,
  dnAttribute: 'distinguishedName',
  // [MaxPageSize]. Samba ignores a client's limit, so asking it would read the whole domain.
  leastSizeLimit: 1000,

  standardCode({ resultCode, message }) {
    // ERROR_MEMBER_IN_GROUP and _IN_ALIAS, then their opposites. They come as "already exists" and "unwilling to perform".
    if (/^00000(528|562)|^Attribute \S+ already exists/.test(message)) return resultCodes.valueExists;
    if (/^00000(529|561)|^Attribute \S+ (already deleted|doesn't exist)/.test(message)) return resultCodes.noSuchValue;
    return resultCode;
  },
};
