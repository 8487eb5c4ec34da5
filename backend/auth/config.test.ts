import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseConfig } from '../config/parse.ts';
import { auth } from './index.ts';

const url = 'https://cas.example.org/cas';
const token = { issuer: 'portal', audience: 'comptex' };
const oidc = { issuer: url, clientId: 'a' };
const unchanged = 'CHANGEME'.padEnd(88, 'a');
const only = (filter) => ({ filters: [filter] });

for (const [config, path, message] of [
  [only(auth.cas()), 'filters[0].url', /expected string/],
  [only(auth.cas({ url: 'http://cas.example.org' })), 'filters[0].url', /https/],
  [only(auth.cas({ url: 'http://127.0.0.1.example.org' })), 'filters[0].url', /https/],
  [only(auth.cas({ url, protocole: 2 })), 'filters[0].protocole', /Did you mean "protocol"/],
  [{ default: auth.cas({ url, protocole: 2 }) }, 'default.protocole', /Did you mean "protocol"/],
  [{ default: auth.cas({}) }, 'default.url', /expected string/],
  [only(auth.cas), 'filters[0]', /expected a filter/],
  [only('cas'), 'filters[0]', /expected a filter/],
  [only(auth.ldap({ when: { ip: 'campus' } })), 'filters[0].when.ip[0]', /IP address/],
  [only(auth.ldap({ when: { host: [] } })), 'filters[0].when.host', /1/],
  // A criterion read from an unset variable must not open the filter to everyone.
  [only(auth.ldap({ when: { ip: undefined } })), 'filters[0].when.ip', /expected a value/],
  [only(auth.trusted({ secret: 'x'.repeat(16), users: undefined })), 'filters[0].users', /expected a value/],
  [only(auth.ldap({ dnPattern: 'uid=jo,dc=example,dc=org' })), 'filters[0].dnPattern', /\{0\}/],
  [only(auth.ldap({ search: { filter: '(uid={0}' } })), 'filters[0].search.filter', /LDAP filter/],
  [only(auth.ldap({ uri: 'ldaps://ldap.example.org' })), 'filters[0]', /dnPattern or search.base/],
  [only(auth.portalToken(token)), 'filters[0]', /secret or jwksUrl/],
  [only(auth.portalToken({ ...token, secret: 'short' })), 'filters[0].secret', /32 bytes/],
  [only(auth.portalToken({ ...token, secret: unchanged })), 'filters[0].secret', /default key of uPortal/],
  [only(auth.portalToken({ ...token, secret: Buffer.from(unchanged, 'base64') })), 'filters[0].secret', /default key/],
  [only(auth.ldap({ startTls: true })), 'filters[0]', /uri beside startTls/],
  [only(auth.ldap({ uri: 'ldap://a', dnPattern: 'uid={0}', tls: {}, startTls: false })), 'filters[0]', /not encrypted/],
  [only(auth.oidc({ issuer: url, clientId: 'a', parameters: { max_age: '1h' } })), 'filters[0].parameters', /max_age/],
  [only(auth.oidc({ ...oidc, parameters: { claims: '{ id_token }' } })), 'filters[0].parameters', /JSON object/],
  [only(auth.oidc({ ...oidc, pkce: false })), 'filters[0].clientSecret', /beside pkce: false/],
  [only(auth.oidc({ ...oidc, claimNames: { sub: 'email' } })), 'filters[0].claimNames.sub', /key/],
  [only(auth.oidc({ ...oidc, postLogoutRedirectUri: '/' })), 'filters[0].postLogoutRedirectUri', /URL/],
  [only(auth.trusted({ secret: '' })), 'filters[0].secret', /16 characters/],
  [only(auth.oidc({ issuer: url, clientId: 'a', scope: 'email' })), 'filters[0].scope', /openid/],
  [only(auth.redirect({ from: '*.example.org', to: 'a.example.org' })), 'filters[0]', /does not match/],
  [{ filters: [auth.ldap(), auth.ldap()] }, 'filters[1].name', /called "ldap"/],
  [{ filters: [auth.ldap()], default: 'cas' }, 'default', /names: ldap/],
  [{ default: auth.cas({ url: 'cas' }) }, 'default.url', /https/],
  [{ default: auth.ldap({ when: { https: true } }) }, 'default.when', /no criteria/],
]) {
  test(`${path} is refused: ${message.source}`, () => {
    assert.throws(
      () => parseConfig({ steps: {}, auth: config }),
      (error) => error.message.split('\n').some((line) => line.includes(`auth.${path}: `) && message.test(line)),
    );
  });
}
