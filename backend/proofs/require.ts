// The hooks that let in only the holder of a link or a code.
import type { Values } from '../../elements/model/index.ts';
import type { Hook, HookRequest, Sv } from '../workflow/step.ts';
import { without } from '../workflow/values.ts';
import { hasEnded, standingAttrNames } from './account.ts';
import { callOf } from './call.ts';
import { linkParameter, longestCodeMinutes } from './issue.ts';
import { endedLink, fieldRefusal, refusal } from './messages.ts';
import type { Proof, ProofName } from './records.ts';

const mostWrongCodes = 5;

/** A proof for an account ends when the password is set, the address changes, or the account ends. */
async function stillHolds(req: HookRequest, { account }: Proof): Promise<boolean> {
  if (!account) return true;
  const { login, address, mailAttr, stamp } = account;
  const current = await callOf(req).records.stampOf(login);
  if (current !== undefined && current !== stamp) return false;
  const person = await req.people.get(login, standingAttrNames(req, mailAttr));
  return !!person && !hasEnded(req, person) && [person.v[mailAttr]].flat().includes(address);
}

/** An `action_pre`. It only reads, so a mail scanner's visit costs nothing: the step's decision spends the link. */
export async function requireLink(req: HookRequest, sv: Sv): Promise<Values> {
  const call = callOf(req);
  const token = req.query[linkParameter] ?? '';
  if (!/^[0-9a-f]{48}$/.test(token)) throw refusal(call.caller.texts, 403, 'linkNeeded');

  const name: ProofName = ['link', sv.step, sv.id, token];
  const proof = await call.records.get(name);
  if (!proof || !(await stillHolds(req, proof))) throw await endedLink(call, name);
  call.link = name;
  call.accepted.push(proof);
  call.login = proof.account?.login;
  return { ...sv.v, ...proof.v };
}

/** The first hook of an `action_post`. It checks the attr `code`, and does not pass it on. */
export const requireCode: Hook = async (req, { id, step, v }) => {
  const call = callOf(req);
  const { records, caller } = call;
  // Counted first: a burst of guesses would otherwise all start before one has failed.
  if ((await records.count(['codes', step, id], longestCodeMinutes)) > mostWrongCodes) {
    throw refusal(caller.texts, 429, 'tooManyCodes', { limit: mostWrongCodes });
  }

  const name: ProofName = ['code', step, id, String(v.code ?? '').replace(/[\s-]/g, '')];
  const proof = await records.take(name);
  if (proof) call.taken.push({ name, proof });
  if (!proof || !(await stillHolds(req, proof))) throw fieldRefusal(caller.texts, 'code', 'codeInvalid');
  await records.resetCount(['codes', step, id]);
  call.accepted.push(proof);
  call.login = proof.account?.login;
  return { v: { ...without(v, ['code']), ...proof.v } };
};
