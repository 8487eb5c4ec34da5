// Hooks that fill a form from the identity. Each one adds to the values that the request already has.
import type { Values } from '../../../elements/model/index.ts';
import { textsOf } from '../../../elements/model/internal.ts';
import { withOpenedAccount } from '../subject.ts';
import { ComptexError } from '../../errors.ts';
import type { HookRequest, Sv, User } from '../../step.ts';
import { attrsOfAttributes, attrsOfClaims } from './asserted.ts';

function say(req: HookRequest, key: string): string {
  return textsOf(req).message(key, { name: req.user?.id ?? '' });
}

/** With `kind`, someone who signed in another way is asked to sign in again, that way. */
export function requireUser(req: HookRequest, kind?: string): User {
  if (req.user && (kind === undefined || req.user.via === kind)) return req.user;
  const authenticate = kind === undefined ? undefined : { type: kind };
  throw new ComptexError(401, say(req, 'identityNeeded'), { code: 'identityNeeded', authenticate });
}

/** What the person's identity provider has released, through Shibboleth. */
export function getShibAttrs(req: HookRequest, sv: Sv): Values {
  return { ...sv.v, ...attrsOfAttributes(requireUser(req, 'shibboleth').attributes ?? {}) };
}

/** The standard claims of the person's OpenID provider, under the usual attr names. */
export function getOidcAttrs(req: HookRequest, sv: Sv): Values {
  return { ...sv.v, ...attrsOfClaims(requireUser(req, 'oidc').attributes ?? {}) };
}

/** The person's own directory entry, however they signed in. Someone without one gets 403. */
export async function getShibUserLdapAttrs(req: HookRequest, sv: Sv): Promise<Values> {
  const user = requireUser(req);
  // Without `dn`, the id is not a login, even if the directory has one that is spelt the same.
  const person = user.dn ? await req.people.get(user.id, req.people.mappedAttrNames) : undefined;
  if (!person) throw new ComptexError(403, say(req, 'accountNeeded'), { code: 'accountNeeded' });
  return withOpenedAccount(sv.v, person);
}

/** The directory entry of someone who has one. For anyone else, what their sign-in server says. */
export async function getShibOrCasAttrs(req: HookRequest, sv: Sv): Promise<Values> {
  const { dn, via, attributes = {} } = requireUser(req);
  if (dn) return getShibUserLdapAttrs(req, sv);
  const asserted = via === 'oidc' || via === 'portalToken' ? attrsOfClaims(attributes) : attrsOfAttributes(attributes);
  return { ...sv.v, ...asserted };
}
