// Setting a password by the Password Modify operation (RFC 3062), under a password policy.
import { BerWriter, type Client, ResultCodeError } from 'ldapts';
import { ServiceDownError } from '../../errors.ts';
import { DirectoryError, isRefusal, resultCodes, WriteDeniedError } from '../directory.ts';
import { PasswordRefusedError } from '../password-policy.ts';
import { bindAs } from './bind.ts';
import { type Connections, serverWords } from './connection.ts';
import { PolicyControl } from './policy-control.ts';

const passwordModifyOid = '1.3.6.1.4.1.4203.1.11.1';

interface Request {
  dn: string;
  password: string;
  current?: string;
}

/** A sequence of [0] the account, [1] its old password and [2] its new one. */
export function sendPasswordModify(
  client: Client,
  { dn, password, current }: Request,
  policy?: PolicyControl,
): Promise<unknown> {
  const writer = new BerWriter();
  writer.startSequence();
  writer.writeString(dn, 0x80);
  if (current) writer.writeString(current, 0x81);
  writer.writeString(password, 0x82);
  writer.endSequence();
  return client.exop(passwordModifyOid, writer.buffer, policy);
}

const isReferral = (error: unknown): boolean => error instanceof ResultCodeError && error.code === resultCodes.referral;

function policyRefusal({ error }: PolicyControl, cause: Error): PasswordRefusedError | undefined {
  if (!error || error === 'expired' || error === 'locked' || error === 'reset' || error === 'needsCurrent') return;
  return new PasswordRefusedError(error, serverWords(cause), { cause });
}

async function asService(connections: Connections, request: Request): Promise<void> {
  const policy = new PolicyControl();
  await connections
    .write((client) => sendPasswordModify(client, request, policy))
    .catch((cause: unknown) => {
      if (!(cause instanceof DirectoryError)) throw cause;
      if (policy.error !== 'needsCurrent') throw policyRefusal(policy, cause) ?? cause;
      const message =
        `The password policy of ${request.dn} has pwdSafeModify, so a password is set only with the current one. ` +
        'For a first or a forgotten password, give the account of ldap.dn the `manage` right on userPassword.';
      throw new WriteDeniedError(cause.resultCode, message, { cause });
    });
}

/**
 * The owner's own connection comes first, since slapd applies no policy to a service account with `manage` rights.
 * An owner who cannot bind, or may not write, leaves the change to that account.
 */
async function change(
  connections: Connections,
  request: Required<Request>,
  checksFirst: () => Promise<boolean>,
): Promise<void> {
  const policy = new PolicyControl();
  const { right, failure } = await connections
    .unbound(async (client) => {
      const right = await bindAs(client, request.dn, request.current, checksFirst);
      if (!right?.accepted) return { right };
      const failure = await sendPasswordModify(client, request, policy).then(
        () => undefined,
        (error: Error) => error,
      );
      // What is thrown here goes to the next server. Only a replica is sure not to have made the change.
      if (isReferral(failure)) throw failure;
      return { right, failure };
    })
    .catch((error: Error) => {
      const failures: Error[] = Object(error.cause).errors ?? [];
      if (!failures.length || !failures.every(({ cause }) => isReferral(cause))) throw error;
      throw new DirectoryError(resultCodes.referral, 'a referral', { cause: error });
    });
  if (!right) throw new PasswordRefusedError('wrongCurrent', 'The current password is wrong');
  if (right.accepted && !failure) return;
  if (failure && !(failure instanceof ResultCodeError)) throw new ServiceDownError('directory', failure);
  const refusal = failure && policyRefusal(policy, failure);
  if (refusal && refusal.reason !== 'notAllowed') throw refusal;
  if (!refusal && failure?.code === resultCodes.constraintViolation) {
    throw new DirectoryError(failure.code, serverWords(failure), { cause: failure });
  }

  await asService(connections, request).catch((error: unknown) => {
    // A service account may have the right to write a password and not to check one. The bind has done that.
    if (!isRefusal(error, resultCodes.unwillingToPerform)) throw error;
    return asService(connections, { ...request, current: undefined });
  });
}

export function modifyPassword(
  connections: Connections,
  { current, ...request }: Request,
  checksFirst: () => Promise<boolean>,
): Promise<void> {
  return current ? change(connections, { ...request, current }, checksFirst) : asService(connections, request);
}
