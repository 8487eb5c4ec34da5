// What a site writes under `auth`.
import type { ConnectionOptions } from 'node:tls';
import type { Criteria, OneOrMore, Pattern } from './criteria.ts';

export interface FilterOptions {
  /** The filter signs people in at `/login/<name>`. The default is its kind. */
  name?: string;
  when?: Criteria;
}

/** How a name that a sign-in server gives becomes a login of the directory. */
export interface NamingOptions {
  /** The attribute or claim that holds the name. */
  userAttribute?: string;
  /** `jo@example.org` is the local `jo` only if `example.org` matches. */
  localDomains?: OneOrMore<Pattern>;
  /** Makes the login from a local name. The default drops the domain. */
  rewrite?: (name: string) => string;
}

export interface LdapOptions extends FilterOptions {
  /** Another server than the site's directory. Later URIs are tried when earlier ones are down. */
  uri?: OneOrMore<string>;
  /** The account that searches `uri`. */
  dn?: string;
  password?: string;
  /** For an `ldap:` URI. It is on unless the server is on loopback and no TLS is asked for, here or in `ldap`. */
  startTls?: boolean;
  /** Node's TLS options for `uri`, such as `ca`. The default follows `ldap.tls`. */
  tls?: ConnectionOptions;
  /** Fast bind: a DN in which `{0}` stands for the user name. */
  dnPattern?: string;
  /** Search, then bind. In `filter`, `{0}` stands for the user name. */
  search?: { base?: string; scope?: 'base' | 'one' | 'sub'; filter: string };
  /** The attribute of the found entry that holds the login. The default is `uid`. */
  userAttribute?: string;
  /** For a partner's server: its people are `login@domain`, and have no local account. */
  domain?: string;
  /** In a cascade: a login on this server is the same person as on the earlier ones, and not a namesake. */
  samePeople?: boolean;
}

export interface CasOptions extends FilterOptions, NamingOptions {
  /** What comes before `/login`, such as `https://cas.example.org/cas`. */
  url: string;
  /** The default is 3. */
  protocol?: 2 | 3;
}

export interface ShibbolethOptions extends FilterOptions, NamingOptions {
  /** The attributes to read from headers. The SP must clear each one that a client sends. */
  attributes?: string[];
  /** What the SP puts before each header's name. */
  attributePrefix?: string;
  /** Entity IDs. When set, people of any other identity provider have no local account. */
  localProviders?: OneOrMore<string>;
  /** The identity provider's sign-out page, offered after ours. */
  logoutUrl?: string;
}

/** The standard claims that describe the person. */
export const profileClaims = [
  'given_name',
  'family_name',
  'name',
  'email',
  'email_verified',
  'phone_number',
  'birthdate',
  'gender',
] as const;

export interface ClaimOptions extends NamingOptions {
  /** For a standard claim, the provider's claim to read in its place, such as `{ family_name: 'usual_name' }`. */
  claimNames?: Partial<Record<(typeof profileClaims)[number], string>>;
}

export interface OidcCodeOptions extends FilterOptions, ClaimOptions {
  issuer: string;
  clientId: string;
  /** Left out for a public client. */
  clientSecret?: string;
  /** How the secret reaches the token endpoint. The default is `basic`. */
  clientAuthentication?: 'basic' | 'post';
  /** The default is `openid profile email`. */
  scope?: string;
  /** More parameters for the authorization request. The answer must meet `acr_values`, `max_age` and an essential `acr` in `claims`. */
  parameters?: Record<string, string>;
  /** `false` for a provider that refuses `code_challenge`. It needs `clientSecret`. */
  pkce?: boolean;
  /** `false` reads the claims of the ID token alone. */
  userinfo?: boolean;
  /** Where the provider sends people after its sign-out, exactly as it is registered there. */
  postLogoutRedirectUri?: string;
}

export interface OidcHeadersOptions extends FilterOptions, ClaimOptions {
  /** Reads the claims that Apache's mod_auth_openidc puts in headers. */
  headers: true;
  /** The provider's sign-out page, offered after ours. */
  logoutUrl?: string;
}

export interface PortalTokenOptions extends FilterOptions, NamingOptions {
  issuer: string;
  audience: string;
  /** The shared key, of 32 bytes or more. Give this or `jwksUrl`. */
  secret?: string | Uint8Array;
  jwksUrl?: string;
  /** Names whose tokens stand for nobody, such as uPortal's `guest`. */
  anonymous?: string[];
}

export interface TrustedOptions extends FilterOptions {
  /** The program sends it as the password of HTTP Basic, with the user's login. */
  secret: string;
  /** The only logins that the program may speak for. */
  users?: string[];
}

export interface RedirectOptions extends FilterOptions {
  /** The host names that send people away to sign in. */
  from: OneOrMore<Pattern>;
  /** The host that receives them. The default is that of `mainUrl`. */
  to?: string;
}

export type AuthFilter =
  | ({ kind: 'ldap' } & LdapOptions)
  | ({ kind: 'cas' } & CasOptions)
  | ({ kind: 'shibboleth' } & ShibbolethOptions)
  | ({ kind: 'oidc' } & OidcCodeOptions)
  | ({ kind: 'oidcHeaders' } & Omit<OidcHeadersOptions, 'headers'>)
  | ({ kind: 'portalToken' } & PortalTokenOptions)
  | ({ kind: 'trusted' } & TrustedOptions)
  | ({ kind: 'unauthenticated' } & FilterOptions)
  | ({ kind: 'redirect' } & RedirectOptions);

export interface AuthConfig {
  /** In order: the first one whose criteria match is chosen. */
  filters?: AuthFilter[];
  /** For calls that match no filter: a filter, or the name of a listed one. */
  default?: AuthFilter | string;
  /** Tries each matching filter in turn, until one knows the user. */
  cascade?: boolean;
  /** Counted from sign-in. The default is 480. */
  sessionMinutes?: number;
  /** `SameSite=None`, for a portal on another registrable domain. It needs HTTPS, and some browsers ignore it. */
  crossSiteCookie?: boolean;
  /** Wrong passwords for one name from one address in 15 minutes. The default is 10. */
  maxFailures?: number;
  /** Where "Forgotten password" leads: `/step` or a URL. The default is the step that has `actions.forgottenPassword`. */
  forgottenPassword?: string | false;
}
