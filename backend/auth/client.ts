import type { Context } from 'hono';
import { z } from 'zod';
import { createRangeTest, plainAddress, rangeSchema } from './addresses.ts';

export const trustedProxiesSchema = z.array(rangeSchema);

export interface Client {
  /** `unknown` when the call did not come over TCP. */
  ip: string;
  secure: boolean;
  /** The host that the client asked for, in lower case, with its port if it gave one. */
  host: string;
  viaTrustedProxy: boolean;
}

export type ClientReader = (c: Context) => Client;

interface Socket {
  remoteAddress?: string;
  encrypted?: boolean;
}

const mostProxies = 20;
/** A DNS name, and a port. */
const longestHost = 260;

/** Each proxy appends to these lists, so only the right end can be trusted: the client chose the left end. */
function nearestFirst(header: string | undefined): string[] {
  return (header ?? '')
    .split(',')
    .map((item) => item.trim().toLowerCase())
    .filter(Boolean)
    .reverse();
}

function isHost(text: string): boolean {
  return text.length <= longestHost && /^([\w.-]+|\[[\da-f:]+\])(:\d+)?$/.test(text) && URL.canParse(`http://${text}`);
}

export function createClientReader(trustedProxies: string[] = []): ClientReader {
  const isTrusted = createRangeTest(trustedProxies);

  function clientBehind(proxy: string, forwardedFor: string[]): string {
    let ip = proxy;
    for (const [index, hop] of forwardedFor.entries()) {
      if (index === mostProxies) return 'unknown';
      ip = plainAddress(hop) ?? 'unknown';
      if (!isTrusted(ip)) break;
    }
    return ip;
  }

  return function readClient(c) {
    const socket: Socket | undefined = (c.env?.server ?? c.env)?.incoming?.socket;
    // A request's URL is in its normal form already.
    const [scheme, , askedHost = ''] = c.req.url.split('/', 3);
    const peer = plainAddress(socket?.remoteAddress ?? '') ?? 'unknown';
    // A request line may hold a whole https: URL on a plain connection, so the socket has the last word.
    const secure = socket ? socket.encrypted === true : scheme === 'https:';
    if (!isTrusted(peer)) return { ip: peer, secure, host: askedHost, viaTrustedProxy: false };

    const [protocol] = nearestFirst(c.req.header('X-Forwarded-Proto'));
    const [host] = nearestFirst(c.req.header('X-Forwarded-Host'));
    return {
      ip: clientBehind(peer, nearestFirst(c.req.header('X-Forwarded-For'))),
      secure: protocol ? protocol === 'https' : secure,
      host: host && isHost(host) ? host : askedHost,
      viaTrustedProxy: true,
    };
  };
}
