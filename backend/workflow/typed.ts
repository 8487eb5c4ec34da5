// Tracks the values that an applicant has typed and no moderator has approved. Anyone could type a stranger's address
// and a message, and have the site mail it: unconfirmed.ts prevents that.
import { attrNames, type Values } from '../../elements/model/index.ts';
import { parseAddress } from '../mail/address.ts';
import type { StoredRequest } from '../store/store.ts';
import type { Site } from './site.ts';
import { only, variousOf, without } from '../values.ts';
import type { Visit } from './visit.ts';

/** Every text and number in a value, however deep. */
export function textsIn(value: unknown): string[] {
  if (typeof value === 'string' || typeof value === 'number') return [String(value)];
  return value && typeof value === 'object' ? Object.values(value).flatMap(textsIn) : [];
}

/** An address without its name or its case. Any other text stays as it is. */
export function bareAddress(text: string): string {
  return parseAddress(text)?.address.toLowerCase() ?? text;
}

/** The typed values of a request that waits. */
export function typedIn({ steps }: Pick<Site, 'steps'>, { v, typed, history }: StoredRequest): Values {
  if (typed) return only(v, typed);
  // Format 1 did not keep them: they are the attrs of the open steps since the last approval.
  const since = history.slice(history.findLastIndex(({ action }) => action === 'accepted') + 1);
  const open = since.flatMap(({ step }) => steps.get(step) ?? []).filter(({ acls }) => !acls);
  const names = open.flatMap(({ attrs }) => attrNames(attrs));
  return only(v, names);
}

/** The typed values once this submit is accepted. Whoever passes a step's ACLs has read and approved them all. */
export function typedAfter({ step, caller, typed }: Visit, accepted: Values, alsoTyped: string[]): Values {
  if (step.acls) return {};
  // The query string comes from the applicant too, and `action_pre` can make values of it.
  const query = new Set(Object.values(caller.query).map((text) => text.trim().toLowerCase()));
  const isFromQuery = (value: unknown): boolean => typeof value === 'string' && query.has(value.toLowerCase());
  const names = Object.keys(accepted).filter((name) => isFromQuery(accepted[name]));
  const changed = Object.keys(variousOf(accepted).diff ?? {});
  return withoutAddresses(
    { ...typed, ...only(accepted, [...changed, ...names, ...alsoTyped]) },
    [caller.user?.mail ?? []].flat(),
  );
}

/** Marks a typed login for good: a moderator who approves cannot see that it has rights, or was someone else's. */
export function withTypedLogin(v: Values, { uid }: Values): Values {
  return uid ? { ...v, various: { ...variousOf(v), typedLogin: uid } } : v;
}

/** The typed values, less those that are only addresses which have just been confirmed. */
export function withoutAddresses(typed: Values, addresses: string[]): Values {
  const confirmed = new Set(addresses.map(bareAddress));
  if (confirmed.size === 0) return typed;
  const isConfirmed = (value: unknown): boolean => textsIn(value).every((text) => confirmed.has(bareAddress(text)));
  return Object.fromEntries(Object.entries(typed).filter(([, value]) => !isConfirmed(value)));
}

/** The attrs of `v` that hold a typed value: those that were typed, and those to which a hook has copied one. */
export function typedNames(typed: Values, v: Values): string[] {
  const texts = new Set(Object.values(typed).filter((value) => typeof value === 'string' && value));
  return Object.keys(without(v, ['various'])).filter((name) => Object.hasOwn(typed, name) || texts.has(v[name]));
}
