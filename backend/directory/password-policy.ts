// What a directory's password policy says of a password, whatever the server.
import { type Directory, DirectoryError, resultCodes, type RightPassword } from './directory.ts';

export type PolicyReason =
  | 'tooShort'
  | 'tooLong'
  | 'quality'
  | 'inHistory'
  | 'tooYoung'
  /** The server does not say which of its rules. */
  | 'rules'
  /** The owner may not change it. */
  | 'notAllowed'
  | 'wrongCurrent';

/** Its result code is that of a constraint violation, whichever the server gave. */
export class PasswordRefusedError extends DirectoryError {
  readonly reason: PolicyReason;

  constructor(reason: PolicyReason, message: string, options?: ErrorOptions) {
    super(resultCodes.constraintViolation, message, options);
    this.reason = reason;
  }
}

/** Undefined for a wrong password. */
export async function verifyPassword(
  directory: Directory,
  dn: string,
  password: string,
): Promise<RightPassword | undefined> {
  if (directory.verifyPassword) return directory.verifyPassword(dn, password);
  return (await directory.checkPassword(dn, password)) ? { accepted: true } : undefined;
}
