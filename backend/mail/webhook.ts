// Webhooks follow Standard Webhooks, so a receiver can check them with a ready-made library.
import { createHmac, randomUUID } from 'node:crypto';
import type { Keys } from '../keys.ts';
import { fetchOutbound } from '../outbound.ts';
import { startDeadline } from './deadline.ts';
import type { WebhookCall } from '../store/outgoing.ts';
import type { Refusal } from './transport.ts';

/** Answers nothing once the receiver has taken the call. It never throws, so a receiver that is down stops no mail. */
export type WebhookSender = (call: WebhookCall, signal?: AbortSignal) => Promise<Refusal[]>;

interface Content {
  url: string;
  secret: string;
  body: string;
}

const secretPrefix = 'whsec_';
const shortestKeyBytes = 24;
/**
 * Receivers share one queue. So after a time-out, that receiver's other calls are postponed for this many time-
 * outs.
 */
const restsPerTimeout = 6;

/** No message quotes the URL or the secret. */
export function checkWebhook({ url, secret }: Pick<Content, 'url' | 'secret'>): void {
  const parsed = typeof url === 'string' && URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !/^https?:$/.test(parsed.protocol) || parsed.username || parsed.password) {
    throw new TypeError('A webhook expects `url`: an http or https address, without a user name or password.');
  }
  if (
    typeof secret !== 'string' ||
    !/^whsec_[A-Za-z0-9+/]+=*$/.test(secret) ||
    keyOf(secret).length < shortestKeyBytes
  ) {
    throw new TypeError(
      `A webhook expects \`secret\`: "${secretPrefix}", then ${shortestKeyBytes} random bytes or more in base64.`,
    );
  }
}

function keyOf(secret: string): Buffer {
  return Buffer.from(secret.slice(secretPrefix.length), 'base64');
}

export function sealWebhook(keys: Keys, content: Content): WebhookCall {
  checkWebhook(content);
  const messageId = `msg_${randomUUID().replaceAll('-', '')}`;
  return { kind: 'webhook', messageId, origin: new URL(content.url).origin, sealed: keys.seal(content, messageId) };
}

export function createWebhookSender(keys: Keys, timeoutMs = 10_000): WebhookSender {
  const restingUntil = new Map<string, number>();

  async function post({ messageId, sealed }: WebhookCall, signal: AbortSignal): Promise<number> {
    const { url, secret, body } = keys.unseal(sealed, messageId) as Content;
    // Signed at each try, since receivers refuse an old timestamp.
    const timestamp = String(Math.floor(Date.now() / 1000));
    const signature = createHmac('sha256', keyOf(secret)).update(`${messageId}.${timestamp}.${body}`).digest('base64');
    const response = await fetchOutbound(url, {
      method: 'POST',
      body,
      headers: {
        'Content-Type': 'application/json',
        'Webhook-Id': messageId,
        'Webhook-Timestamp': timestamp,
        'Webhook-Signature': `v1,${signature}`,
      },
      signal,
    });
    await response.body?.cancel().catch(() => {});
    return response.status;
  }

  return async (call, signal) => {
    const { origin } = call;
    const refused = (reason: string, permanent = false): Refusal[] => [{ recipient: origin, reason, permanent }];
    if (Date.now() < (restingUntil.get(origin) ?? 0)) return refused('The receiver did not answer an earlier call.');
    restingUntil.delete(origin);
    const deadline = startDeadline(timeoutMs, signal);
    try {
      const status = await post(call, deadline.signal);
      return status >= 200 && status < 300 ? [] : refused(`HTTP ${status}`, status === 410);
    } catch (error) {
      const { name, message, cause } = error as Error & { cause?: { code?: string } };
      if (name === 'TimeoutError' || cause?.code === 'UND_ERR_CONNECT_TIMEOUT') {
        restingUntil.set(origin, Date.now() + restsPerTimeout * timeoutMs);
      }
      return refused(cause?.code ? `${message} (${cause.code})` : message);
    } finally {
      deadline.end();
    }
  };
}
