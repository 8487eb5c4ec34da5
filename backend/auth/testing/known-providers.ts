// Mocks of three providers: oidc-provider, behind the refusals that each one's documentation or source describes.
import { text } from 'node:stream/consumers';
import { exportJWK, generateKeyPair } from 'jose';
import Provider from 'oidc-provider';
import { client } from './oidc-provider.ts';
import { startServer } from './server.ts';

const always = ['client_id', 'response_type', 'redirect_uri', 'scope', 'state', 'nonce'];
const eachItsOwn = (...names) => Object.fromEntries(names.map((name) => [name, [name]]));

/** What is wrong with a query. Without `optional`, any other parameter passes. */
function faultOf(query: URLSearchParams, { required = [], optional, shortest = 0 } = {}) {
  const missing = required.find((name) => !query.get(name));
  const extra = optional && [...query.keys()].find((name) => ![...required, ...optional].includes(name));
  const short = ['state', 'nonce'].find((name) => query.has(name) && query.get(name).length < shortest);
  return (missing && `missing ${missing}`) || (extra && `unknown ${extra}`) || (short && `short ${short}`);
}

/** From france-connect/sources: the DTOs of core-fcp, and the settings of core-fcp-low. */
export const franceConnect = {
  path: '/api/v2',
  authorize: {
    required: [...always, 'acr_values'],
    optional: ['claims', 'prompt', 'idp_hint', 'ui_locales'],
    shortest: 22,
  },
  logout: {
    required: ['id_token_hint'],
    optional: ['post_logout_redirect_uri', 'state', 'client_id', 'logout_hint', 'ui_locales'],
  },
  metadata: { id_token_signed_response_alg: 'ES256', userinfo_signed_response_alg: 'ES256' },
  settings: {
    acrValues: ['eidas1'],
    claims: eachItsOwn('given_name', 'family_name', 'preferred_username', 'birthdate', 'gender', 'email'),
  },
  accounts: {
    zoe: {
      ...{ acr: 'eidas1', given_name: 'Zoé Anna', family_name: 'Dvořák', preferred_username: 'Sample' },
      ...{ birthdate: '1981-04-01', gender: 'female', email: 'zoe@elsewhere.example' },
    },
    sam: { acr: 'eidas1', given_name: 'Sam', family_name: 'Example', preferred_username: '', birthdate: '1981-00-00' },
  },
};

/** From its guide for service providers, which is stricter than its source. */
export const proConnect = {
  path: '/api/v2',
  authorize: {
    required: always,
    optional: ['claims', 'prompt', 'idp_hint', 'login_hint', 'siret_hint'],
    shortest: 32,
  },
  logout: { required: ['state', 'post_logout_redirect_uri'], optional: ['id_token_hint', 'client_id'], shortest: 32 },
  metadata: { id_token_signed_response_alg: 'RS256', userinfo_signed_response_alg: 'RS256' },
  settings: {
    acrValues: ['eidas0', 'eidas0-mfa', 'eidas1', 'eidas1-mfa', 'eidas2', 'eidas3'],
    claims: eachItsOwn('given_name', 'usual_name', 'email', 'uid', 'siret'),
  },
  accounts: {
    zoe: { acr: 'eidas1-mfa', given_name: 'Zoé', usual_name: 'Dvořák', email: 'zoe@elsewhere.example', uid: 'ada' },
    sam: { acr: 'eidas1', given_name: 'Sam', usual_name: 'Example', email: 'sam@elsewhere.example' },
  },
};

/** From the identity platform's documentation. The application has the optional claims that the manual lists. */
export const entraId = {
  path: '/00000000-0000-0000-0000-000000000000/v2.0',
  // It is on another host, which a firewall may not let through.
  userinfoIsOutOfReach: true,
  // It has no list of its own for sign-out.
  logoutsAreRedirects: true,
  settings: {
    conformIdTokenClaims: false,
    claims: { profile: ['name', 'preferred_username', 'upn', 'given_name', 'family_name'], email: ['email'] },
  },
  accounts: {
    member: { upn: 'jdoe@example.org', email: 'jo.doe@example.org', given_name: 'Jo', family_name: 'Doe' },
    // Nobody checks the address that a guest's own tenant gives.
    guest: {
      upn: 'zoe_elsewhere.example#EXT#@example.onmicrosoft.com',
      ...{ preferred_username: 'jdoe', email: 'jdoe@example.org', given_name: 'Zoé', family_name: 'Dvořák' },
    },
  },
};

/** It answers once `register` has said where people may be sent back to. */
export async function startKnownProvider({ path, accounts, ...rules }) {
  const server = await startServer();
  const issuer = server.url + path;
  const pairs = await Promise.all(['ES256', 'RS256'].map((alg) => generateKeyPair(alg, { extractable: true })));
  const keys = await Promise.all(pairs.map(({ privateKey }) => exportJWK(privateKey)));

  function register(redirectUri: string, logoutUri?: string) {
    const logoutUris = logoutUri ? [logoutUri] : [];
    const provider = new Provider(issuer, {
      clients: [
        {
          ...{ client_id: client.clientId, client_secret: client.clientSecret, ...rules.metadata },
          redirect_uris: [redirectUri, ...(rules.logoutsAreRedirects ? logoutUris : [])],
          post_logout_redirect_uris: [...logoutUris, ...(rules.logoutsAreRedirects ? [redirectUri] : [])],
          token_endpoint_auth_method: 'client_secret_post',
        },
      ],
      clientAuthMethods: ['client_secret_post', 'private_key_jwt'],
      routes: { authorization: '/authorize', userinfo: '/userinfo' },
      features: {
        devInteractions: { enabled: false },
        jwtUserinfo: { enabled: true },
        claimsParameter: { enabled: true },
      },
      findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ...accounts[sub] }) }),
      pkce: { required: () => false },
      cookies: { keys: ['test-only cookie key'] },
      ttl: { AccessToken: 60, Grant: 600, IdToken: 60, Interaction: 600, Session: 600 },
      jwks: { keys },
      ...rules.settings,
    });
    const handle = provider.callback();

    async function interact(request, response) {
      if (request.method === 'GET') return response.end('<form method="post"><input name="login"></form>');
      const accountId = new URLSearchParams(await text(request)).get('login');
      const grant = new provider.Grant({ accountId, clientId: client.clientId });
      grant.addOIDCScope((await provider.interactionDetails(request, response)).params.scope);
      const result = { login: { accountId, acr: accounts[accountId].acr }, consent: { grantId: await grant.save() } };
      await provider.interactionFinished(request, response, result);
    }

    server.handle = (request, response) => {
      const { pathname, searchParams } = new URL(request.url, server.url);
      if (pathname.startsWith('/interaction/')) return interact(request, response);
      const route = pathname.slice(path.length);
      if (route === '/userinfo' && rules.userinfoIsOutOfReach) return request.socket.destroy();
      // None of the three lists client_secret_basic, which oidc-provider would let pass for client_secret_post.
      if (route === '/token' && request.headers.authorization) {
        return response.writeHead(401, { 'Content-Type': 'application/json' }).end('{"error":"invalid_client"}');
      }
      const fault = faultOf(searchParams, { '/authorize': rules.authorize, '/session/end': rules.logout }[route]);
      if (fault) return response.writeHead(400).end(fault);
      handle(Object.assign(request, { originalUrl: request.url, url: request.url.slice(path.length) }), response);
    };
  }

  const signIn = async (visitor, url: string, login: string) => visitor.submit(await visitor.open(url), { login });

  return Object.assign(server, { issuer, register, signIn });
}
