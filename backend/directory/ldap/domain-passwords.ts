// Setting a password on Active Directory ([MS-ADTS] 3.1.1.3.1.5.1).
import { DirectoryError, resultCodes, type Searcher } from '../directory.ts';
import { readPasswordFacts } from '../domain-state.ts';
import { unicodePwd } from '../flavours/active-directory-values.ts';
import { PasswordRefusedError, type PolicyReason } from '../password-policy.ts';
import { change } from './changes.ts';
import type { Connections } from './connection.ts';

/** For a program or a log. The server's own words name its source files. */
const messages: Partial<Record<PolicyReason, string>> = {
  tooYoung: 'The password is too young to change',
  tooShort: 'The password is too short',
  inHistory: 'The password has been used before',
  quality: 'The password is not complex enough',
  wrongCurrent: 'The current password is wrong',
  notAllowed: 'The owner may not change this password',
};

/** Windows has one code for all its rules. The age and the length can be worked out, and Samba words the others. */
async function brokenRule(
  directory: Searcher,
  dn: string,
  password: string,
  isChange: boolean,
  said: string,
): Promise<PolicyReason> {
  const { setAt, policy } = (await readPasswordFacts(directory, dn)) ?? {};
  const isYoung = isChange && setAt && policy && Date.now() < setAt + policy.minAgeMs;
  if (isYoung || /too young/.test(said)) return 'tooYoung';
  if (password.length < (policy?.minLength ?? 0) || /too short/.test(said)) return 'tooShort';
  if (/already used/.test(said)) return 'inHistory';
  return /complexity/.test(said) ? 'quality' : 'rules';
}

/** With `current` it is a change, which history and minimum age apply to. Without, it is a reset. */
export async function setDomainPassword(
  connections: Connections,
  directory: Searcher,
  { dn, password, current }: { dn: string; password: string; current?: string },
): Promise<void> {
  async function reasonOf({ message, resultCode }: DirectoryError): Promise<PolicyReason | undefined> {
    // ERROR_PASSWORD_RESTRICTION, then ERROR_INVALID_PASSWORD
    if (/^0000052D/i.test(message)) return brokenRule(directory, dn, password, Boolean(current), message);
    if (resultCode !== resultCodes.constraintViolation) return undefined;
    if (!current) return 'rules';
    return message.startsWith('00000056') ? 'wrongCurrent' : 'notAllowed';
  }

  const changes = current
    ? [change('delete', 'unicodePwd', [unicodePwd(current)]), change('add', 'unicodePwd', [unicodePwd(password)])]
    : [change('replace', 'unicodePwd', [unicodePwd(password)])];
  await connections
    .write((client) => client.modify(dn, changes))
    .catch(async (cause: unknown) => {
      const reason = cause instanceof DirectoryError && (await reasonOf(cause));
      if (!reason) throw cause;
      throw new PasswordRefusedError(reason, messages[reason] ?? 'The password breaks a rule of the domain', { cause });
    });
  if (current) return;
  // A reset leaves a lockout. Lifting it takes another right, and the password is set whatever the answer.
  await connections.write((client) => client.modify(dn, change('replace', 'lockoutTime', ['0']))).catch(() => {});
}
