// A filter is plain data, so that the configuration check can name a wrong option by its path.
import type {
  AuthFilter,
  CasOptions,
  FilterOptions,
  LdapOptions,
  OidcCodeOptions,
  OidcHeadersOptions,
  PortalTokenOptions,
  RedirectOptions,
  ShibbolethOptions,
  TrustedOptions,
} from './options.ts';

/** A directory password: a form for browsers, HTTP Basic for programs. */
function ldap(options?: LdapOptions): AuthFilter {
  return { ...options, kind: 'ldap' };
}

/** A CAS server, with attributes and single logout. */
function cas(options: CasOptions): AuthFilter {
  return { ...options, kind: 'cas' };
}

/** The headers of a Shibboleth SP that runs in one of `trustedProxies`. */
function shibboleth(options?: ShibbolethOptions): AuthFilter {
  return { ...options, kind: 'shibboleth' };
}

/** OpenID Connect: the code flow, or the headers of mod_auth_openidc. */
function oidc(options: OidcCodeOptions | OidcHeadersOptions): AuthFilter {
  const { headers, ...others } = { headers: false, ...options };
  return headers ? { ...others, kind: 'oidcHeaders' } : { ...(others as OidcCodeOptions), kind: 'oidc' };
}

/** A JWT that a portal hands to its pages, sent as `Authorization: Bearer`. */
function portalToken(options: PortalTokenOptions): AuthFilter {
  return { ...options, kind: 'portalToken' };
}

/** A program that holds a shared secret speaks for a user. */
function trusted(options: TrustedOptions): AuthFilter {
  return { ...options, kind: 'trusted' };
}

/** Goes on with no user. */
function unauthenticated(options?: FilterOptions): AuthFilter {
  return { ...options, kind: 'unauthenticated' };
}

/** Sends people from one host name to another to sign in. */
function redirect(options: RedirectOptions): AuthFilter {
  return { ...options, kind: 'redirect' };
}

export const auth = { ldap, cas, shibboleth, oidc, portalToken, trusted, unauthenticated, redirect };
