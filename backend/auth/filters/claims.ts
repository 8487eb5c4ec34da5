import type { People } from '../../directory/people.ts';
import type { NamingOptions } from '../options.ts';
import { nameIn, outsider, resolveUser, valuesOf, type Attributes, type Claimant } from '../users.ts';

/**
 * Anyone may have an account at an OpenID provider, so its people are outsiders
 * unless the site says which claim holds a login.
 */
export async function userOfClaims(
  people: People,
  naming: NamingOptions,
  issuer: string,
  attributes: Attributes,
): Promise<Claimant> {
  const { userAttribute } = naming;
  // mod_auth_openidc writes true as 1.
  const mailIsVerified = ['true', '1'].includes(valuesOf(attributes, 'email_verified')[0] ?? '');
  if (userAttribute && (userAttribute.toLowerCase() !== 'email' || mailIsVerified)) {
    return resolveUser(people, naming, nameIn(attributes, userAttribute), attributes);
  }
  // A subject means something only beside its issuer, even when it looks like an address.
  return outsider(nameIn(attributes, 'sub'), issuer, attributes);
}
