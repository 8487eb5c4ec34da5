import type { LdapConfig } from '../../directory/config.ts';
import type { People } from '../../directory/people.ts';
import type { Filter } from '../filter.ts';
import type { AuthFilter } from '../options.ts';
import { casFilter } from './cas.ts';
import { ldapFilter } from './ldap.ts';
import { oidcHeadersFilter } from './oidc-headers.ts';
import { oidcFilter } from './oidc.ts';
import { portalTokenFilter } from './portal-token.ts';
import { shibbolethFilter } from './shibboleth.ts';
import { trustedFilter } from './trusted.ts';

/** Opening calls no server: Comptex starts while one is down. */
export function openFilter(
  options: AuthFilter,
  people: People,
  ldap: LdapConfig | undefined,
  addressAttrs?: readonly string[],
  earlier?: Filter[],
): Filter {
  switch (options.kind) {
    case 'ldap':
      return ldapFilter(options, people, ldap, addressAttrs, earlier);
    case 'cas':
      return casFilter(options, people);
    case 'shibboleth':
      return shibbolethFilter(options, people);
    case 'oidc':
      return oidcFilter(options, people);
    case 'oidcHeaders':
      return oidcHeadersFilter(options, people);
    case 'portalToken':
      return portalTokenFilter(options, people);
    case 'trusted':
      return trustedFilter(options, people);
    // These two identify nobody: being chosen by the router is their whole effect.
    case 'unauthenticated':
    case 'redirect':
      return {};
  }
}
