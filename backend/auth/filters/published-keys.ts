import type { JWTVerifyGetKey } from 'jose';
import { ServiceDownError } from '../../errors.ts';
import { askServer } from './server.ts';

export type Jose = typeof import('jose');

/** A server's key set, fetched when a token first needs it. */
export function publishedKeys({ createRemoteJWKSet, customFetch, errors }: Jose, jwksUrl: string): JWTVerifyGetKey {
  const findKey = createRemoteJWKSet(new URL(jwksUrl), { [customFetch]: askServer });
  return async (header, token) => {
    try {
      return await findKey(header, token);
    } catch (error) {
      // These are about the token. Any other is about the key set.
      const ofToken = [errors.JWKSNoMatchingKey, errors.JWKSMultipleMatchingKeys, errors.JOSENotSupported];
      if (ofToken.some((kind) => error instanceof kind)) throw error;
      throw error instanceof ServiceDownError ? error : new ServiceDownError('sign-in', error);
    }
  };
}
