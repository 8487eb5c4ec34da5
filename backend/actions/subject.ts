// The account that a request is about. It is kept in `v.various`, which no browser can write, while anyone can type a `uid`.
import { createHash } from 'node:crypto';
import type { MergeChoices } from '../../elements/model/internal.ts';
import type { Values } from '../../elements/model/index.ts';
import type { Person } from '../directory/people.ts';
import { variousOf, without } from '../values.ts';

export interface Subject {
  login: string;
  /** A moderator has said that the applicant is this person. */
  duplicate?: true;
  /** With `duplicate`: whose value the moderator has chosen, by attr. The others follow the merge's defaults. */
  choices?: MergeChoices;
  /** After the merge: the request's address, if the account has kept another. */
  leftOutAddress?: string;
  /**
   * Hashes of the values that the request was opened with, to tell which were changed. A copy would store a photo
   * twice.
   */
  opened?: string[];
}

export function subjectOf(v: Values): Subject | undefined {
  return variousOf(v).account as Subject | undefined;
}

/** Only for an account that the caller has been shown to have a right to. */
export function withSubject(v: Values, subject: Subject | undefined): Values {
  return { ...v, various: { ...without(variousOf(v), ['account']), ...(subject && { account: subject }) } };
}

/** The same for the ways in which a form can hand a value back: `1` and `"1"`, a photo with or without its prefix. */
function fingerprint(attrName: string, value: unknown): string {
  const texts = [value].flat().map((one) =>
    String(one ?? '')
      .replace(/^data:[^,]*;base64,/, '')
      .normalize('NFC')
      .trim(),
  );
  const json = JSON.stringify([attrName, ...texts.filter(Boolean)]);
  return createHash('sha256').update(json).digest('base64url').slice(0, 16);
}

export function withOpenedAccount(v: Values, person: Person): Values {
  const opened = Object.entries(person.v).map(([attrName, value]) => fingerprint(attrName, value));
  return withSubject({ ...v, ...person.v }, { login: person.id, opened });
}

/** Without the values that nobody has touched: the directory may have newer ones by the time of an approval. */
export function touchedValues(v: Values, { opened = [] }: Subject): Values {
  return Object.fromEntries(Object.entries(v).filter(([name, value]) => !opened.includes(fingerprint(name, value))));
}

/** After a write, the opening values are forgotten: setting one back is then a change too. */
export function withoutOpenedValues(v: Values, { opened, ...subject }: Subject): Values {
  return withSubject(v, subject);
}
