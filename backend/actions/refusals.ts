import { textsOf, type ServerKey } from '../../elements/model/internal.ts';
import { PasswordRefusedError, type PolicyReason } from '../directory/password-policy.ts';
import { plainReasons, type RefusedValueError } from '../directory/people.ts';
import { ComptexError, type ErrorStatus } from '../errors.ts';
import type { HookRequest } from '../step.ts';

type Params = Record<string, string>;

export function refuse(req: HookRequest, status: ErrorStatus, code: ServerKey, params?: Params): ComptexError {
  const key = code === 'accountGone' ? 'namedAccountGone' : code;
  return new ComptexError(status, textsOf(req).message(key, params), { code });
}

/** A 400 that the form shows beside the field. `code` is the key of a built-in message, given in the person's language. */
export function refuseField(
  req: HookRequest,
  attrName: string,
  code: ServerKey,
  params?: Params,
  cause?: unknown,
): ComptexError {
  const message = textsOf(req).message(code, params);
  return new ComptexError(400, message, { code, attrName, errors: [{ attrName, code, message }], cause });
}

const codes = { taken: 'valueTaken', missing: 'valueMissing', invalid: 'valueRefused' } as const;

const policyKeys = {
  tooShort: 'policy.tooShort',
  tooLong: 'policy.tooLong',
  quality: 'policy.quality',
  inHistory: 'policy.inHistory',
  tooYoung: 'policy.tooYoung',
  rules: 'policy.rules',
  notAllowed: 'policy.notAllowed',
} as const satisfies Partial<Record<PolicyReason, ServerKey>>;

/** One `code` for all the rules of the policy, and a message for each. */
function policyError(req: HookRequest, cause: PasswordRefusedError): ComptexError {
  if (cause.reason === 'wrongCurrent') return refuseField(req, 'currentPassword', 'passwordWrong', {}, cause);
  const { message, translate } = textsOf(req);
  const isReworded = (key: string): boolean => translate(`comptex.${key}`) !== `comptex.${key}`;
  const key = policyKeys[cause.reason];
  // A site's own wording of `passwordRefused` covers each rule that it has not reworded too.
  const text = message(isReworded('passwordRefused') && !isReworded(key) ? 'passwordRefused' : key, {
    reason: cause.message,
  });
  const error = { attrName: 'userPassword', code: 'passwordRefused', message: text };
  return new ComptexError(400, text, { code: error.code, attrName: error.attrName, errors: [error], cause });
}

export function fieldError(req: HookRequest, cause: RefusedValueError): ComptexError {
  if (cause.cause instanceof PasswordRefusedError) return policyError(req, cause.cause);
  const { attrName, refusal, message } = cause;
  const [key] = Object.entries(plainReasons).find(([, text]) => text === message) ?? [];
  const reason = key ? textsOf(req).message(`reason.${key}`) : message;
  const code = attrName === 'userPassword' ? 'passwordRefused' : codes[refusal];
  return refuseField(req, attrName, code, { attr: attrName, reason }, cause);
}
