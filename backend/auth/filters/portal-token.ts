import type { JWTPayload, JWTVerifyGetKey } from 'jose';
import type { People } from '../../directory/people.ts';
import { nobody, type Filter } from '../filter.ts';
import type { PortalTokenOptions } from '../options.ts';
import { Refusal } from '../refusal.ts';
import { attributesOfClaims, nameIn, resolveUser } from '../users.ts';
import { publishedKeys, type Jose } from './published-keys.ts';

const sharedKeyAlgorithms = ['HS256', 'HS384', 'HS512'];
const publicKeyAlgorithms = ['RS', 'PS', 'ES']
  .flatMap((family) => [256, 384, 512].map((bits) => family + bits))
  .concat('EdDSA', 'Ed25519');

function explainFailure({ errors }: Jose, error: unknown): unknown {
  if (error instanceof errors.JWTExpired) return new Refusal(401, 'tokenExpired');
  if (error instanceof errors.JWTClaimValidationFailed) return new Refusal(401, 'tokenClaim', { claim: error.claim });
  return error instanceof errors.JOSEError ? new Refusal(401, 'tokenInvalid') : error;
}

export function portalTokenFilter(options: PortalTokenOptions, people: People): Filter {
  const { issuer, audience, secret = '', jwksUrl, userAttribute = 'sub' } = options;
  let getKey: JWTVerifyGetKey | undefined;
  const anonymous = new Set(options.anonymous?.map((name) => name.toLowerCase()));
  const algorithms = jwksUrl ? publicKeyAlgorithms : sharedKeyAlgorithms;

  async function verify(token: string): Promise<JWTPayload> {
    // Most sites have no portal token, and need not hold the library in memory.
    const jose = await import('jose');
    getKey ??= jwksUrl ? publishedKeys(jose, jwksUrl) : () => Buffer.from(secret);
    try {
      const checks = { issuer, audience, algorithms, requiredClaims: ['exp', userAttribute], clockTolerance: 5 };
      return (await jose.jwtVerify(token, getKey, checks)).payload;
    } catch (error) {
      throw explainFailure(jose, error);
    }
  }

  return {
    async identify({ c }) {
      const bearer = /^Bearer(?: +(.*))?$/i.exec(c.req.header('Authorization') ?? '');
      if (!bearer) return undefined;
      const attributes = attributesOfClaims(await verify(bearer[1] ?? ''));
      const name = nameIn(attributes, userAttribute);
      return anonymous.has(name.toLowerCase()) ? nobody : resolveUser(people, options, name, attributes);
    },
  };
}
