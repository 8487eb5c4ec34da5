import type { Values } from '../../elements/model/index.ts';
import { RefusedValueError } from '../directory/people.ts';
import { duplicateKeys, findDuplicates } from '../directory/duplicates.ts';
import type { Hook, HookRequest, HookResult, Sv } from '../step.ts';
import { originalSignature } from './arguments.ts';
import { refuseBornEnded } from './born-ended.ts';
import { freeLogin } from './login.ts';
import { LostLoginError, mayGoBack, mostLoginTries } from './lost-login.ts';
import { mergeIntoDuplicate } from './modify.ts';
import { tagged } from '../hook-tags.ts';
import { fieldError } from './refusals.ts';
import { subjectOf, withSubject } from './subject.ts';

/** `v.various` records that the login was generated, so it may be replaced if it is taken. A chosen login may not. */
function withGeneratedLogin(v: Values, login: string): Values {
  return { ...v, uid: login, various: { ...(v.various as Values | undefined), generatedLogin: login } };
}

function hasChosenLogin(v: Values): boolean {
  return !!v.uid && v.uid !== (v.various as Values | undefined)?.generatedLogin;
}

async function withFreeLogin(req: HookRequest, { id, v }: Sv): Promise<Values> {
  return hasChosenLogin(v) ? v : withGeneratedLogin(v, await freeLogin(req.people, v, id));
}

/** Sets `v.uid` to a free login made of `givenName` and `sn`, unless someone has chosen one. */
export const genLogin: Hook = async (req, sv) => {
  const subject = subjectOf(sv.v);
  const v = subject?.duplicate ? { ...sv.v, uid: subject.login } : await withFreeLogin(req, sv);
  return { v, response: { login: v.uid } };
};

/**
 * Makes the account. `withLogin` gives the values with a free login in `uid`. It is called when there is none, and again
 * whenever another account takes a generated one first.
 */
export async function createAccount(
  req: HookRequest,
  sv: Sv,
  withLogin: (v: Values) => Promise<Values>,
): Promise<HookResult> {
  async function generated(given: Values): Promise<Values> {
    const v = await withLogin(given);
    return withGeneratedLogin(v, String(v.uid));
  }

  await refuseBornEnded(req, sv);
  let v = sv.v.uid ? sv.v : await generated(sv.v);
  for (let tries = 1; ; tries++) {
    try {
      const { id } = await req.people.create(v, sv.id);
      const made = hasChosenLogin(v) ? { ...v, uid: id } : withGeneratedLogin(v, id);
      return { v: withSubject(made, { login: id }), response: { login: id } };
    } catch (error) {
      if (!(error instanceof RefusedValueError)) throw error;
      const isTaken = error.refusal === 'taken' && !hasChosenLogin(v);
      // The value that the directory finds taken may be one that was built on the login.
      if (isTaken && mayGoBack(sv) && (await req.people.firstFreeLogin([String(v.uid)], sv.id)) !== v.uid) {
        throw new LostLoginError(`Another account has taken the login ${v.uid}.`, { cause: error });
      }
      // Another attr may hold the login too, and be the one that the directory finds taken.
      if (!isTaken || v[error.attrName] !== v.uid || tries === mostLoginTries) throw fieldError(req, error);
      v = await generated(v);
    }
  }
}

/** Makes the account. `v.uid` and the response's `login` are the login that it got. */
export const createCompte: Hook = async (req, sv) => {
  if (subjectOf(sv.v)?.duplicate) return refuseBornEnded(req, sv).then(() => mergeIntoDuplicate(req, sv));
  return createAccount(req, sv, (v) => withFreeLogin(req, { ...sv, v }));
};

const createUnlessDuplicate: Hook = (req, sv) => {
  if (Array.isArray(req) || !sv) throw originalSignature('actions.createCompteSafe(before, after)');
  // Under a lock, or someone who is twice in an import would not be matched with their own first account.
  return req.people.inTurn(duplicateKeys(req.people, sv.v), async () => {
    // Among everyone, not just those whom the caller may see: nothing of them is shown.
    const duplicates = subjectOf(sv.v)?.duplicate ? [] : await findDuplicates(req.people, sv.v, { requestId: sv.id });
    if (duplicates.length) return { v: { ...sv.v, needsModeration: true }, needsNext: true };
    const { v, response } = await createCompte(req, sv);
    return { v: { ...v, needsModeration: false }, response, needsNext: false };
  });
};

/** Makes the account unless someone may have one already. Then the request goes on to the step's `next`. */
export const createCompteSafe: Hook = tagged(createUnlessDuplicate, { mayNeedNext: true });
