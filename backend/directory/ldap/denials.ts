// The refusals of a write that are about the site's set-up, and never about a person's values.
import { DirectoryError, resultCodes, WriteDeniedError } from '../directory.ts';

export type Write = 'add' | 'modify' | 'delete' | 'set the password of';

/** What to change, or undefined when the refusal has another cause. */
export function adviceOn(write: Write, { resultCode, message }: DirectoryError): string | undefined {
  const isUnwilling = resultCode === resultCodes.unwillingToPerform;
  if (resultCode === resultCodes.referral || (isUnwilling && /shadow context|read.?only/i.test(message))) {
    return 'This server is a read-only replica, or does not hold that entry. Give one that takes writes in ldap.uri.';
  }
  if (resultCode === resultCodes.insufficientAccess) return 'Give the account of ldap.dn the right to write there.';
  if (resultCode === resultCodes.confidentialityRequired) return 'Use ldaps:// in ldap.uri, or set ldap.startTls.';
  if (resultCode === resultCodes.strongerAuthRequired) return 'Set ldap.dn and ldap.password, and use TLS.';
  const isRestricted = isUnwilling && /operation restricted|not supported/i.test(message);
  if (write === 'set the password of' && (isRestricted || resultCode === resultCodes.protocolError)) {
    return 'Let the server take the Password Modify operation (RFC 3062). For Active Directory, set ldap.kind.';
  }
  return isRestricted ? 'The server is read-only. Lift that, or give one that takes writes in ldap.uri.' : undefined;
}

export interface Denials {
  /** Turns such a refusal into a `WriteDeniedError`. */
  watch<Result>(write: Write, dn: string, work: Promise<Result>): Promise<Result>;
  /** Whether the last write of some kind was denied. */
  areAny(): boolean;
}

export function createDenials(): Denials {
  const denied = new Set<Write>();
  return {
    areAny: () => denied.size > 0,
    watch: (write, dn, work) =>
      work.then(
        (result) => (denied.delete(write), result),
        (cause: unknown) => {
          // A subclass has been given its meaning already.
          const isPlain = cause instanceof DirectoryError && cause.constructor === DirectoryError;
          const advice = isPlain && adviceOn(write, cause);
          if (!advice) throw cause;
          denied.add(write);
          const message = `The directory refuses to ${write} ${dn} (${cause.message.trim()}). ${advice}`;
          throw new WriteDeniedError(cause.resultCode, message, { cause });
        },
      ),
  };
}
