import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes } from 'node:crypto';

/** What the site's secret does for requests. */
export interface Keys {
  /** Encrypts a JSON value. It opens only for the same request id, so it cannot be copied to another request. */
  seal(value: unknown, requestId: string): string;
  unseal(sealed: string, requestId: string): unknown;
  /** A keyed hash of JSON values, in hexadecimal. */
  digest(...parts: unknown[]): string;
}

const format = 'v1.';
const nonceBytes = 12;
const tagBytes = 16;

export function deriveKeys(secret: string): Keys {
  const keyFor = (purpose: string): Buffer => Buffer.from(hkdfSync('sha256', secret, 'comptex', purpose, 32));
  const sealKey = keyFor('seal');
  const digestKey = keyFor('digest');

  function seal(value: unknown, requestId: string): string {
    const nonce = randomBytes(nonceBytes);
    const cipher = createCipheriv('aes-256-gcm', sealKey, nonce).setAAD(Buffer.from(requestId));
    const text = Buffer.concat([cipher.update(JSON.stringify(value)), cipher.final()]);
    return format + Buffer.concat([nonce, cipher.getAuthTag(), text]).toString('base64url');
  }

  function unseal(sealed: string, requestId: string): unknown {
    const bytes = Buffer.from(sealed.slice(format.length), 'base64url');
    try {
      const nonce = bytes.subarray(0, nonceBytes);
      const decipher = createDecipheriv('aes-256-gcm', sealKey, nonce, { authTagLength: tagBytes });
      decipher.setAAD(Buffer.from(requestId)).setAuthTag(bytes.subarray(nonceBytes, nonceBytes + tagBytes));
      const text = Buffer.concat([decipher.update(bytes.subarray(nonceBytes + tagBytes)), decipher.final()]);
      return JSON.parse(text.toString());
    } catch (cause) {
      throw new Error('This request was encrypted with another `secret` than the one in use now.', { cause });
    }
  }

  function digest(...parts: unknown[]): string {
    return createHmac('sha256', digestKey).update(JSON.stringify(parts)).digest('hex');
  }

  return { seal, unseal, digest };
}
