import type { ConnectionOptions } from 'node:tls';
import { z } from 'zod';
import { parseDn } from '../directory/dn.ts';
import { parseFilter } from '../directory/filter-syntax.ts';
import { isLoopback, rangeSchema } from './addresses.ts';
import { matchesAny, type OneOrMore } from './criteria.ts';
import { essentialLevels } from './filters/oidc-levels.ts';
import { profileClaims, type AuthConfig, type AuthFilter } from './options.ts';

export type { AuthConfig, AuthFilter };

/** What a filter is called in `/login/:kind`, `authenticate.type` and `user.via`. */
export function publicKindOf(filter: AuthFilter): string {
  return filter.kind === 'oidcHeaders' ? 'oidc' : filter.kind;
}

export function nameOf(filter: AuthFilter): string {
  return filter.name ?? publicKindOf(filter);
}

/** Whether `/login` leads anywhere. With no filter at all, the site has the directory's password form. */
export function offersSignIn({ filters = [], default: fallback }: AuthConfig = {}): boolean {
  const all = typeof fallback === 'object' ? [...filters, fallback] : filters;
  return all.length === 0 || all.some(({ kind }) => !['portalToken', 'trusted', 'unauthenticated'].includes(kind));
}

/** Not a union, whose errors would not say what is wrong with the value. */
function oneOrMore<T>(item: z.ZodType<T>): z.ZodType<OneOrMore<T>> {
  return z.preprocess((value) => [value].flat(), z.array(item).min(1));
}

/** Whoever can tamper with the answers of a sign-in server can be anyone. */
export function isProtectedUrl(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const { protocol, hostname } = new URL(text);
  return protocol === 'https:' || (protocol === 'http:' && isLoopback(hostname));
}

function isLdapFilter(filter: string): boolean {
  try {
    parseFilter(filter);
    return true;
  } catch {
    return false;
  }
}

/** A restriction that is read from an unset variable must stop the start, and not let everyone in. */
function neverUndefined(...keys: string[]): (options: Record<string, unknown>, context: z.RefinementCtx) => void {
  return (options, context) => {
    for (const key of keys.filter((name) => name in options && options[name] === undefined)) {
      context.addIssue({
        code: 'custom',
        path: [key],
        message: 'expected a value: to restrict nothing, leave the key out',
      });
    }
  };
}

/** uPortal's default key is base64 that starts with CHANGEME, and a site may give it decoded or not. */
function isPublicKey(key: string | Uint8Array): boolean {
  return (['latin1', 'base64'] as const).some((form) => Buffer.from(key).toString(form).startsWith('CHANGEME'));
}

const isDn = (dn: string): boolean => parseDn(dn) !== undefined;

const text = z.string().min(1);
const patterns = oneOrMore(z.union([text, z.instanceof(RegExp)], 'expected text or a regular expression'));
const serverUrl = z.string().refine(isProtectedUrl, 'expected an https: URL (http: is for loopback only)');
const pageUrl = z.url({ protocol: /^https?$/, error: 'expected an http: or https: URL' });
const headerName = z.string().regex(/^[\w.-]+$/, 'expected a header name');
const withUserName = z.string().includes('{0}', 'expected {0} where the user name goes');

const common = {
  name: z
    .string()
    .regex(/^[\w-]+$/, 'expected letters, digits, - and _')
    .optional(),
  when: z
    .strictObject({
      ip: oneOrMore(rangeSchema),
      https: z.boolean(),
      host: patterns,
      userAgent: patterns,
      query: patterns,
    })
    .partial()
    .superRefine(neverUndefined('ip', 'https', 'host', 'userAgent', 'query'))
    .optional(),
};

const naming = {
  userAttribute: text.optional(),
  localDomains: patterns.optional(),
  rewrite: z.custom<(name: string) => string>((value) => typeof value === 'function', 'expected a function').optional(),
};

const ldap = z
  .strictObject({
    kind: z.literal('ldap'),
    ...common,
    uri: oneOrMore(z.url({ protocol: /^ldaps?$/, error: 'expected an ldap: or ldaps: URL' })).optional(),
    dn: text.optional(),
    password: text.optional(),
    startTls: z.boolean().optional(),
    tls: z.custom<ConnectionOptions>((value) => value instanceof Object, "expected Node's TLS options").optional(),
    dnPattern: withUserName.refine(isDn, 'expected a DN such as uid={0},ou=people,dc=example,dc=org').optional(),
    search: z
      .strictObject({
        base: text.refine(isDn, 'expected a DN').optional(),
        scope: z.enum(['base', 'one', 'sub']).optional(),
        filter: withUserName.refine(isLdapFilter, 'expected an LDAP filter such as (uid={0})'),
      })
      .optional(),
    userAttribute: text.optional(),
    domain: text.optional(),
    samePeople: z.boolean().optional(),
  })
  .superRefine(neverUndefined('uri', 'domain', 'dnPattern', 'search'))
  .refine((o) => !(o.dnPattern && o.search), 'expected dnPattern or search, not both')
  .refine((o) => !o.uri || o.dnPattern || o.search?.base, 'expected dnPattern or search.base beside uri')
  .refine((o) => !o.dn === !o.password, 'expected dn and password together')
  .refine((o) => o.uri || !(o.dn || o.domain), 'expected uri beside dn, password or domain')
  .refine((o) => o.uri || !(o.tls || o.startTls !== undefined), 'expected uri beside startTls or tls')
  .refine(
    (o) => !o.tls || o.startTls !== false || [o.uri ?? []].flat().every((uri) => uri.startsWith('ldaps:')),
    'expected ldaps:// URIs or StartTLS beside tls: without them the connection is not encrypted',
  );

const cas = z.strictObject({
  kind: z.literal('cas'),
  ...common,
  ...naming,
  url: serverUrl,
  protocol: z.literal([2, 3]).optional(),
});

const shibboleth = z
  .strictObject({
    kind: z.literal('shibboleth'),
    ...common,
    ...naming,
    userAttribute: headerName.optional(),
    attributes: z.array(headerName).optional(),
    attributePrefix: headerName.optional(),
    localProviders: oneOrMore(text).optional(),
    logoutUrl: pageUrl.optional(),
  })
  .superRefine(neverUndefined('localProviders'));

const claimNames = z.strictObject(Object.fromEntries(profileClaims.map((name) => [name, text.optional()]))).optional();

const oidc = z
  .strictObject({
    kind: z.literal('oidc'),
    ...common,
    ...naming,
    claimNames,
    issuer: serverUrl,
    clientId: text,
    clientSecret: text.optional(),
    clientAuthentication: z.enum(['basic', 'post']).optional(),
    scope: z
      .string()
      .regex(/(^| )openid( |$)/, 'expected openid among the scopes')
      .optional(),
    parameters: z
      .record(z.string(), z.string())
      .refine(({ max_age = '0' }) => /^\d{1,9}$/.test(max_age), 'expected max_age as a number of seconds')
      .refine(
        ({ claims }) => essentialLevels(claims),
        'expected claims as a JSON object, with text for the values of acr',
      )
      .optional(),
    pkce: z.boolean().optional(),
    userinfo: z.boolean().optional(),
    postLogoutRedirectUri: pageUrl.optional(),
  })
  .refine((o) => o.pkce !== false || o.clientSecret, {
    path: ['clientSecret'],
    error: 'expected a secret beside pkce: false. With neither, whoever sees a code can use it',
  });

const oidcHeaders = z.strictObject({
  kind: z.literal('oidcHeaders'),
  ...common,
  ...naming,
  claimNames,
  logoutUrl: pageUrl.optional(),
});

const portalToken = z
  .strictObject({
    kind: z.literal('portalToken'),
    ...common,
    ...naming,
    issuer: text,
    audience: text,
    secret: z
      .custom<string | Uint8Array>(
        (key) => (typeof key === 'string' || key instanceof Uint8Array) && Buffer.byteLength(key) >= 32,
        { error: 'expected a key of 32 bytes or more', abort: true },
      )
      .refine((key) => !isPublicKey(key), 'expected a key of your own: anyone can sign with the default key of uPortal')
      .optional(),
    jwksUrl: serverUrl.optional(),
    anonymous: z.array(text).optional(),
  })
  .refine((o) => !o.secret !== !o.jwksUrl, 'expected either secret or jwksUrl');

const trusted = z
  .strictObject({
    kind: z.literal('trusted'),
    ...common,
    secret: z.string().min(16, 'expected 16 characters or more'),
    users: z.array(text).optional(),
  })
  .superRefine(neverUndefined('users'));

const unauthenticated = z.strictObject({ kind: z.literal('unauthenticated'), ...common });

const redirect = z
  .strictObject({
    kind: z.literal('redirect'),
    ...common,
    from: patterns,
    to: z
      .string()
      .regex(/^[\w.-]+(:\d{1,5})?$/, 'expected a host name, with a port if it needs one')
      .optional(),
  })
  .refine((o) => !o.to || !matchesAny(o.from, o.to.replace(/:\d+$/, '')), 'expected a `to` that `from` does not match');

const filter: z.ZodType<AuthFilter> = z.discriminatedUnion(
  'kind',
  [ldap, cas, shibboleth, oidc, oidcHeaders, portalToken, trusted, unauthenticated, redirect],
  'expected a filter, such as auth.ldap() or auth.cas({ url })',
);

function checkNames({ filters = [], default: fallback }: AuthConfig, context: z.RefinementCtx): void {
  const refuse = (path: (string | number)[], message: string): void =>
    context.addIssue({ code: 'custom', path, message });
  const names = filters.map(nameOf);
  const taken = (name: string): string => `expected a name of its own: another filter is called "${name}"`;
  names.forEach((name, index) => {
    if (names.indexOf(name) < index) refuse(['filters', index, 'name'], taken(name));
  });
  if (typeof fallback === 'string') {
    if (!names.includes(fallback)) refuse(['default'], `expected a filter, or one of these names: ${names.join(', ')}`);
  } else if (fallback) {
    if (names.includes(nameOf(fallback))) refuse(['default', 'name'], taken(nameOf(fallback)));
    if (fallback.when) refuse(['default', 'when'], 'expected no criteria: the default takes what no filter matches');
  }
}

export const authConfigSchema: z.ZodType<AuthConfig, AuthConfig> = z
  .strictObject({
    filters: z.array(filter).optional(),
    default: z.union([filter, z.string()]).optional(),
    cascade: z.boolean().optional(),
    sessionMinutes: z.number().positive().max(525_600).optional(),
    crossSiteCookie: z.boolean().optional(),
    maxFailures: z.int().positive().optional(),
    forgottenPassword: z
      .custom<string | false>(
        (url) => url === false || (typeof url === 'string' && /^(\/(?!\/)|https?:\/\/)\S+$/.test(url)),
        'expected /step, an http(s) URL, or false',
      )
      .optional(),
  })
  .superRefine(checkNames) as z.ZodType<AuthConfig, AuthConfig>;
