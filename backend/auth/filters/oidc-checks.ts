// What openid-client leaves to its caller. Its own check of signatures would refuse those made with the client's secret.
import type { JWTVerifyGetKey } from 'jose';
import { isProtectedUrl } from '../config.ts';
import { publishedKeys } from './published-keys.ts';

/** Throws unless the provider has signed this ID token or userinfo. */
export type SignatureCheck = (jwt: string, jwksUrl: string | undefined) => Promise<void>;

export function createSignatureCheck(clientSecret: string | undefined): SignatureCheck {
  let known: { url: string; getKey: JWTVerifyGetKey } | undefined;

  return async function checkSignature(jwt, url = '') {
    const jose = await import('jose');
    if (jose.decodeProtectedHeader(jwt).alg?.startsWith('HS')) {
      if (!clientSecret) throw new Error('The token is signed with a secret, and this client has none.');
      return void (await jose.compactVerify(jwt, Buffer.from(clientSecret)));
    }
    if (!isProtectedUrl(url)) throw new Error('The provider gives no https: jwks_uri.');
    if (known?.url !== url) known = { url, getKey: publishedKeys(jose, url) };
    await jose.compactVerify(jwt, known.getKey).catch(async (error: unknown) => {
      if (!(error instanceof jose.errors.JWKSMultipleMatchingKeys)) throw error;
      // The token names no key.
      for await (const key of error) if (await jose.compactVerify(jwt, key).catch(() => false)) return;
      throw error;
    });
  };
}
