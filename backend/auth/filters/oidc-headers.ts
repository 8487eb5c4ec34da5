import type { People } from '../../directory/people.ts';
import type { Filter } from '../filter.ts';
import type { OidcHeadersOptions } from '../options.ts';
import { valuesOf, type Attributes } from '../users.ts';
import { userOfClaims } from './claims.ts';
import { checkPeer, decodeHeader } from './proxy-headers.ts';

const prefix = 'oidc_claim_';

const fromBase64url = (value: string): string => Buffer.from(value, 'base64url').toString();

/** From 2.4.15 on, the module's default is Latin-1, in which it writes ? for any other letter. */
const hasLostLetters = (claim: string, value: string): boolean => claim.endsWith('name') && value.includes('?');

/** Lists stay whole: the module joins them with a comma, and older versions do not mark a comma inside a value. */
function claimsOf(headers: Headers): Attributes {
  // The module encodes every claim or none. An issuer is a URL, so it tells which.
  const isEncoded = /^https?:\/\//.test(fromBase64url(headers.get(`${prefix}iss`) ?? ''));
  const decode = isEncoded ? fromBase64url : decodeHeader;
  const claims = [...headers].filter(
    ([name, value]) => name.startsWith(prefix) && value && !hasLostLetters(name, value),
  );
  return Object.fromEntries(claims.map(([name, value]) => [name.slice(prefix.length), [decode(value)]]));
}

export function oidcHeadersFilter(options: Omit<OidcHeadersOptions, 'headers'>, people: People): Filter {
  return {
    proxy: { userHeader: `${prefix}sub`, cookies: /^mod_auth_openidc_session\w*$/ },
    logoutUrl: async () => options.logoutUrl,
    async identify(call) {
      if (!call.c.req.header(`${prefix}sub`)) return undefined;
      checkPeer(call);
      const attributes = claimsOf(call.c.req.raw.headers);
      return userOfClaims(people, options, valuesOf(attributes, 'iss')[0] ?? 'oidc.invalid', attributes);
    },
  };
}
