import type { People } from '../../directory/people.ts';
import type { ClaimOptions } from '../options.ts';
import { nameIn, outsider, resolveUser, valuesOf, type Attributes, type Claimant } from '../users.ts';

/** A standard claim keeps its own value when the provider has none under the other name. */
function withStandardNames(claims: Attributes, claimNames: ClaimOptions['claimNames'] = {}): Attributes {
  const renamed = Object.entries(claimNames).map(([name, source = name]) => [name, valuesOf(claims, source)] as const);
  return { ...claims, ...Object.fromEntries(renamed.filter(([, values]) => values.some(Boolean))) };
}

/**
 * Anyone may have an account at an OpenID provider, so its people are outsiders
 * unless the site says which claim holds a login.
 */
export async function userOfClaims(
  people: People,
  naming: ClaimOptions,
  issuer: string,
  claims: Attributes,
): Promise<Claimant> {
  const { userAttribute, claimNames } = naming;
  const attributes = withStandardNames(claims, claimNames);
  // mod_auth_openidc writes true as 1.
  const mailIsVerified = ['true', '1'].includes(valuesOf(attributes, 'email_verified')[0] ?? '');
  if (userAttribute && (userAttribute.toLowerCase() !== 'email' || mailIsVerified)) {
    return resolveUser(people, naming, nameIn(attributes, userAttribute), attributes);
  }
  // A subject means something only beside its issuer, even when it looks like an address.
  return outsider(nameIn(attributes, 'sub'), issuer, attributes);
}
