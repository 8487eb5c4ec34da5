// The ways in which the workflow says no, in the caller's language.
import { formatInstant, type FieldError, type Texts } from '../../elements/model/index.ts';
import { ComptexError } from '../errors.ts';
import type { HistoryEntry } from '../store/store.ts';

const statuses = {
  reasonNeeded: 400,
  reasonNotTaken: 400,
  commentNeeded: 400,
  notReturnable: 400,
  noApplicantAddress: 400,
  addressNotTaken: 400,
  noNextStep: 400,
  signInNeeded: 401,
  forbidden: 403,
  outOfScope: 403,
  samePerson: 403,
  unknownStep: 404,
  notInitialStep: 404,
  unknownRequest: 404,
  unknownChoices: 404,
  beingDecided: 409,
  changedMeanwhile: 409,
  keyReused: 409,
  endDateMoved: 409,
} as const;

export function refusal(texts: Texts, code: keyof typeof statuses, params?: Record<string, string>): ComptexError {
  return new ComptexError(statuses[code], texts.message(code, params), { code });
}

export function invalidValues(first: FieldError, errors: FieldError[]): ComptexError {
  return new ComptexError(400, first.message, { code: 'invalid', attrName: first.attrName, errors });
}

/** `hasEnded` is false for a decision after which the request went on. */
export function alreadyDecided(texts: Texts, timeZone: string, decided: HistoryEntry, hasEnded: boolean): ComptexError {
  const { action, when, withdrawn } = decided;
  const event = withdrawn ? 'withdrawn' : action === 'accepted' && !hasEnded ? 'passedOn' : action;
  const message = texts.message(`decided.${event}`, {
    when: formatInstant(when, texts.lang, timeZone),
  });
  return new ComptexError(409, message, {
    code: 'decided',
    decision: { action, when, ...(withdrawn && { withdrawn }) },
  });
}
