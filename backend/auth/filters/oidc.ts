import type { Configuration } from 'openid-client';
import type { People } from '../../directory/people.ts';
import { ServiceDownError } from '../../errors.ts';
import type { Filter, Memo } from '../filter.ts';
import type { OidcCodeOptions } from '../options.ts';
import { Refusal } from '../refusal.ts';
import { attributesOfClaims } from '../users.ts';
import { userOfClaims } from './claims.ts';
import { createSignatureCheck } from './oidc-checks.ts';
import { checkLevel } from './oidc-levels.ts';
import { askServer } from './server.ts';

const rediscoverAfterMs = 3_600_000;

/** openid-client wraps what its `fetch` throws. */
function outageBehind(error: unknown): ServiceDownError | undefined {
  if (error instanceof ServiceDownError) return error;
  return error instanceof Error ? outageBehind(error.cause) : undefined;
}

async function explainFailure(error: unknown): Promise<Error> {
  const client = await import('openid-client');
  const outage = outageBehind(error);
  if (outage) return outage;
  if (error instanceof client.WWWAuthenticateChallengeError) {
    return new Refusal(401, 'refusedByServer', { reason: error.cause[0]?.parameters.error ?? error.status });
  }
  // The library's errors hold the tokens that they are about, which must stay out of the log.
  const cause = new Error([error, (error as Error).cause].filter((item) => item instanceof Error).join(' / '));
  if (!(error instanceof client.AuthorizationResponseError || error instanceof client.ResponseBodyError)) {
    return new Refusal(401, 'invalidSignInAnswer', {}, cause);
  }
  if (['server_error', 'temporarily_unavailable'].includes(error.error)) return new ServiceDownError('sign-in', cause);
  return new Refusal(401, 'refusedByServer', { reason: error.error.slice(0, 40) });
}

async function discover(options: OidcCodeOptions, fetch: typeof askServer): Promise<Configuration> {
  const client = await import('openid-client');
  const { clientSecret, clientAuthentication } = options;
  const withSecret = clientAuthentication === 'post' ? client.ClientSecretPost : client.ClientSecretBasic;
  const issuer = new URL(options.issuer);
  try {
    return await client.discovery(
      issuer,
      options.clientId,
      undefined,
      clientSecret ? withSecret(clientSecret) : client.None(),
      {
        [client.customFetch]: (url, init) => fetch(url, init as RequestInit),
        // The configuration check lets http: through for loopback only.
        execute: issuer.protocol === 'http:' ? [client.allowInsecureRequests] : [],
      },
    );
  } catch (error) {
    throw outageBehind(error) ?? new ServiceDownError('sign-in', error);
  }
}

export function oidcFilter(options: OidcCodeOptions, people: People): Filter {
  let known: { provider: Configuration; until: number } | undefined;

  const checkSignature = createSignatureCheck(options.clientSecret);
  const { pkce = true, userinfo = true, postLogoutRedirectUri } = options;
  const { max_age } = options.parameters ?? {};
  const maxAge = max_age === undefined ? undefined : Number(max_age);

  /** The library reads signed userinfo without a look at its signature. */
  async function askProvider(url: string, init?: RequestInit): Promise<Response> {
    const response = await askServer(url, init);
    if (/^\s*application\/jwt/i.test(response.headers.get('Content-Type') ?? '')) {
      await checkSignature(await response.clone().text(), known?.provider.serverMetadata().jwks_uri);
    }
    return response;
  }

  async function getProvider(): Promise<Configuration> {
    if (!known || known.until < Date.now())
      known = { provider: await discover(options, askProvider), until: Date.now() + rediscoverAfterMs };
    return known.provider;
  }

  return {
    redirectFlow: {
      async leave(returnUrl, state) {
        const client = await import('openid-client');
        const [nonce, verifier] = [client.randomNonce(), client.randomPKCECodeVerifier()];
        const memo: Memo = pkce ? { nonce, verifier } : { nonce };
        const url = client.buildAuthorizationUrl(await getProvider(), {
          ...options.parameters,
          redirect_uri: returnUrl,
          scope: options.scope ?? 'openid profile email',
          state,
          nonce,
          ...(pkce && {
            code_challenge: await client.calculatePKCECodeChallenge(verifier),
            code_challenge_method: 'S256',
          }),
        });
        return { url: url.href, memo };
      },

      async comeBack(returnUrl, state, query, memo) {
        const client = await import('openid-client');
        const provider = await getProvider();
        const { issuer, jwks_uri, userinfo_endpoint } = provider.serverMetadata();
        const asksUserInfo = userinfo && userinfo_endpoint;
        const checks = { expectedState: state, expectedNonce: memo.nonce, pkceCodeVerifier: memo.verifier, maxAge };
        let claims: Record<string, unknown>;
        let idToken: string | undefined;
        try {
          // Built from our public address, since the library takes `redirect_uri` from it.
          const tokens = await client.authorizationCodeGrant(provider, new URL(`${returnUrl}?${query}`), checks);
          const proven = tokens.claims();
          await checkSignature(tokens.id_token ?? '', jwks_uri);
          const told =
            proven && asksUserInfo ? await client.fetchUserInfo(provider, tokens.access_token, proven.sub) : {};
          // Only the ID token says how and when the person signed in.
          claims = { ...proven, ...told, acr: proven?.acr, auth_time: proven?.auth_time };
          idToken = tokens.id_token;
        } catch (error) {
          throw await explainFailure(error);
        }
        checkLevel(options.parameters, claims.acr);
        return { user: await userOfClaims(people, options, issuer, attributesOfClaims(claims)), logoutHint: idToken };
      },
    },

    async logoutUrl(_homeUrl, idToken) {
      const client = await import('openid-client');
      // Our own session is over by now. A provider that is down must not make that look like a failure.
      const provider = await getProvider().catch(() => undefined);
      if (!provider?.serverMetadata().end_session_endpoint) return undefined;
      if (!postLogoutRedirectUri)
        return client.buildEndSessionUrl(provider, idToken ? { id_token_hint: idToken } : {}).href;
      // The session had run out. Without its token, a provider may answer with an error page.
      if (!idToken) return undefined;
      // Some providers require a state. Nothing happens here on the way back, so there is nothing to check it for.
      const back = { post_logout_redirect_uri: postLogoutRedirectUri, state: client.randomState() };
      return client.buildEndSessionUrl(provider, { id_token_hint: idToken, ...back }).href;
    },
  };
}
