// Turns what a sign-in server says of a person into attrs.
import type { Values } from '../../../elements/model/index.ts';
import { valuesOf, type Attributes } from '../../auth/users.ts';

/** Attributes and claims that are about the sign-in, not about the person. */
const protocolNames = new RegExp(
  `^(${[
    'shib-.*',
    'iss|aud|exp|iat|nbf|jti|nonce|azp|sid|acr|amr|auth_time|[acs]t?_hash',
    // The CAS protocol's.
    'authenticationDate|isFromNewLogin|longTermAuthenticationRequestTokenUsed',
    // Those that Apereo CAS adds.
    '(client|server)IpAddress|userAgent|geoLocation|credential(Type)?|proxyGrantingTicket|clientName',
    'authenticationMethod|successfulAuthenticationHandlers|samlAuthenticationStatementAuthMethod|authnContextClass',
    'bypass(ed)?MultifactorAuthentication.*|surrogate(Enabled|Principal|User)',
  ].join('|')})$`,
  'i',
);

/** These stay lists when they have one value, or several. Of any other attribute, a field can show only the first. */
const listNames = /affiliation$|entitlement$|^(is)?memberOf$|^groups$/i;

const attrNameByClaim: Record<string, string> = {
  given_name: 'givenName',
  family_name: 'sn',
  name: 'displayName',
  email: 'mail',
  phone_number: 'telephoneNumber',
  birthdate: 'birthDay',
  gender: 'gender',
  sub: 'sub',
};

/** SAML and CAS servers use the directory's names, so these are kept. */
export function attrsOfAttributes(attributes: Attributes): Values {
  // To later hooks, `uid` names an account of ours. Another institution's does not.
  const isWanted = (name: string): boolean => !protocolNames.test(name) && name.toLowerCase() !== 'uid';
  const entries = Object.entries(attributes).filter(([name, values]) => values.length && isWanted(name));
  return Object.fromEntries(
    entries.map(([name, values]) => [
      name === 'eppn' ? 'eduPersonPrincipalName' : name,
      listNames.test(name) ? values : values[0],
    ]),
  );
}

export function attrsOfClaims(claims: Attributes): Values {
  const v: Values = {};
  for (const [claim, attrName] of Object.entries(attrNameByClaim)) {
    const [value] = valuesOf(claims, claim);
    if (value) v[attrName] = value;
  }
  // OIDC allows a year alone, and 0000 for a year that is withheld. FranceConnect writes 00 for an unknown day.
  if (!/^(?!0000)\d{4}-(?!00)\d\d-(?!00)\d\d$/.test(String(v.birthDay))) delete v.birthDay;
  return v;
}
