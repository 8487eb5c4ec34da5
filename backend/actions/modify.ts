// Hooks that change an existing account.
import type { Values } from '../../elements/model/index.ts';
import { inTurnFor } from '../directory/account-turn.ts';
import { RefusedValueError } from '../directory/people.ts';
import { foldText } from '../directory/text.ts';
import type { Hook, HookRequest, HookResult, Sv } from '../step.ts';
import { loginsOf, only, without } from '../values.ts';
import { attrsToCompare, heldValues, keptByDefault, mergedAttrs, outdatedFullNames } from './merge-defaults.ts';
import { fieldError, refuse, refuseField } from './refusals.ts';
import { newAddresses, warnOfAddresses } from './shared-address.ts';
import { type Subject, subjectOf, touchedValues, withoutOpenedValues, withSubject } from './subject.ts';

export { isEmpty } from './merge-defaults.ts';

function requireSubject(action: string, { step, v }: Sv): Subject {
  const subject = subjectOf(v);
  if (subject) return subject;
  throw new Error(
    `steps.${step}: actions.${action} has no account to change. It never takes one from v.uid, which anyone can type: ` +
      'open the account with actions_pre.getExistingUser or openAccount, or let a moderator choose it in a homonym field.',
  );
}

async function update(req: HookRequest, login: string, v: Values): Promise<string[]> {
  const changed = await req.people.update(login, v).catch((error: unknown) => {
    throw error instanceof RefusedValueError ? fieldError(req, error) : error;
  });
  if (!changed) throw refuse(req, 400, 'accountGone', { login });
  return changed;
}

/** Writes what the request has changed to the account that it is about. The response's `changed` lists those attrs. */
export const modifyAccount: Hook = async (req, sv) => {
  const subject = requireSubject('modifyAccount', sv);
  const { login } = subject;
  if (subject.duplicate) return mergeIntoDuplicate(req, sv);
  if (loginsOf(sv.v).some((typed) => foldText(typed) !== foldText(login))) throw refuseField(req, 'uid', 'loginFixed');

  const touched = touchedValues(sv.v, subject);
  const addresses = await newAddresses(req.people, login, touched);
  const response = await req.people.inTurn(addresses, async () => {
    const addressWarning = (await warnOfAddresses(req, sv, login, addresses)).join(' ');
    return { login, changed: await update(req, login, touched), ...(addressWarning && { addressWarning }) };
  });
  return { v: withoutOpenedValues({ ...sv.v, uid: login }, subject), response };
};

async function merge(req: HookRequest, v: Values, subject: Subject): Promise<HookResult> {
  const { people } = req;
  const { login, choices = {} } = subject;
  const held = await heldValues(people, login, attrsToCompare(people, v));
  if (!held) throw refuse(req, 400, 'accountGone', { login });
  const filled = mergedAttrs(people, v);
  const keeping = (byDefault: string[]): string[] =>
    filled.filter((name) => (choices[name] ? choices[name] === 'account' : byDefault.includes(name)));
  const usual = keptByDefault(people, v, held);
  const kept = keeping([...usual, ...outdatedFullNames(people, v, held, keeping(usual))]);
  const changed = await update(req, login, without(only(v, filled), kept));

  // Later hooks and mails then speak of the account as it is.
  const now = kept.length > 0 ? (await people.get(login, kept))?.v : {};
  const merged = { ...without(v, kept), ...now };
  const leftOut = kept.filter((name) => String(now?.[name]) !== String(v[name]));
  const [leftOutAddress] = await newAddresses(people, login, only(v, leftOut));
  return {
    v: withSubject(
      { ...merged, uid: login, existingAccount: true },
      { ...subject, ...(leftOutAddress && { leftOutAddress }) },
    ),
    response: { login, changed, ...(leftOut.length > 0 && { kept: leftOut }), existingAccount: true },
  };
}

/** The response's `kept` lists the attrs whose value in the request was left out. */
export const mergeIntoDuplicate: Hook = async (req, sv) => {
  const subject = requireSubject('createCompte', sv);
  // Under a lock, or the earlier of two end dates could be written last.
  return inTurnFor(req.people, subject.login, () => merge(req, sv.v, subject));
};

/** Sets the account's end date to today, unless it is earlier already. It writes nothing else. */
export const expireAccount: Hook = async (req, sv) => {
  const { login } = requireSubject('expireAccount', sv);
  const end = req.people.endAttrName;
  if (!end) {
    throw new Error(`steps.${sv.step}: actions.expireAccount needs a place for the attr endDate in ldap.attributes.`);
  }
  const held = (await req.people.get(login, [end]))?.v[end];
  const hasEnded = typeof held === 'string' && /^\d{4}-/.test(held) && held.slice(0, 10) < req.today;
  const endDate = hasEnded ? held : req.today;
  await update(req, login, { [end]: endDate });
  return { v: { ...sv.v, uid: login, [end]: endDate }, response: { login, endDate } };
};
