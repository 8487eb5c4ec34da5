// Reading and reshaping a request's `v`. Nothing here changes its argument.
import { secretNames, type Attrs, type Values } from '../elements/model/index.ts';

export function isPlainObject(value: unknown): value is Values {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

export function only(v: Values, names: readonly string[]): Values {
  return Object.fromEntries(Object.entries(v).filter(([name]) => names.includes(name)));
}

export function without(v: Values, names: readonly string[]): Values {
  return Object.fromEntries(Object.entries(v).filter(([name]) => !names.includes(name)));
}

/** `v.various`: what hooks and the workflow note beside the attrs' values. */
export function variousOf(v: Values): Values {
  return isPlainObject(v.various) ? v.various : {};
}

/** The account that hooks have made or opened for this request. `existed`: a moderator chose it among duplicates. */
export function accountOf(v: Values): { login: string; existed?: true } | undefined {
  const { account } = variousOf(v);
  if (!isPlainObject(account) || typeof account.login !== 'string') return undefined;
  return { login: account.login, ...(account.duplicate === true && { existed: true }) };
}

/** The applicant's language. */
export function langOf(v: Values, fallback: string): string {
  const { lang } = variousOf(v);
  return typeof lang === 'string' ? lang : fallback;
}

/** The attrs whose values are secret: those that the attrs call a password, and `userPassword` whatever they say. */
export function secretsIn(attrs: Attrs): string[] {
  return ['userPassword', ...secretNames(attrs)];
}

/** Without the keys of `various` that a hook has listed in `various.comptex_unsaved`. */
export function withoutUnsaved(v: Values): Values {
  const { comptex_unsaved: unsaved = [], ...various } = variousOf(v);
  return { ...v, various: without(various, [unsaved].flat().map(String)) };
}

/** What may be stored in clear. `various.diff` is about one submit only. */
export function withoutSecrets(v: Values, secrets: readonly string[]): Values {
  return { ...without(v, secrets), various: without(variousOf(v), ['diff']) };
}

/** The account that these values are about. Its attr may be a number, or a list as LDAP allows. */
export function loginsOf(v: Values): string[] {
  if (v.uid === undefined) return [];
  return [v.uid].flat().flatMap((one) => (typeof one === 'number' || (typeof one === 'string' && one) ? `${one}` : []));
}
