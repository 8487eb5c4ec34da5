// In the original, `v.various` is the hooks' alone, and is dropped at each save. Here it also holds Comptex's own notes.
import type { Values } from '../index.ts';
import { isRecord } from './values.ts';

const comptexKeys = [
  'account',
  'lang',
  'applicantLang',
  'langIsSponsors',
  'generatedLogin',
  'typedLogin',
  'comptex_public_info',
  'diff',
];

export const variousOf = (v: Values): Values => (isRecord(v.various) ? v.various : {});

/** `after`, with Comptex's notes from `before` where a hook has left them out, as by replacing `various`. */
export function withComptexNotes(before: Values, after: Values): Values {
  const notes = Object.entries(variousOf(before)).filter(([key]) => comptexKeys.includes(key));
  return notes.length > 0 ? { ...after, various: { ...Object.fromEntries(notes), ...variousOf(after) } } : after;
}

/** The hooks' own keys still reach the mails of this decision, but not the store. */
export function withUnsavedVarious(v: Values): Values {
  const various = variousOf(v);
  const unsaved = Object.keys(various).filter((key) => !comptexKeys.includes(key));
  return unsaved.length > 0 ? { ...v, various: { ...various, comptex_unsaved: unsaved } } : v;
}
