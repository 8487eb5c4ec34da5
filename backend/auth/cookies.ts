import { createHash } from 'node:crypto';
import { getCookie, setCookie } from 'hono/cookie';
import type { Call } from './filter.ts';

export interface Cookie {
  read(call: Call): string | undefined;
  /** It lasts until the browser closes. The record that it points to has its own end. */
  write(call: Call, value: string): void;
  clear(call: Call): void;
}

export function createCookie(purpose: string, mainUrl: string, sameSite: 'Lax' | 'None'): Cookie {
  // Cookies know no port, and a __Host- cookie no path: two sites on one host differ by the name alone.
  const name = `comptex-${purpose}-${createHash('sha256').update(mainUrl).digest('hex').slice(0, 8)}`;
  // The prefix keeps the university's other hosts from planting a cookie of this name.
  const prefixFor = ({ client }: Call): 'host' | undefined =>
    mainUrl.startsWith('https:') || client.secure ? 'host' : undefined;

  function set(call: Call, value: string, maxAge?: number): void {
    const prefix = prefixFor(call);
    // Browsers drop a SameSite=None cookie that is not Secure.
    setCookie(call.c, name, value, { prefix, httpOnly: true, sameSite: prefix ? sameSite : 'Lax', maxAge });
  }

  return {
    read: (call) => getCookie(call.c, name, prefixFor(call)) || undefined,
    write: (call, value) => set(call, value),
    clear: (call) => set(call, '', 0),
  };
}

const mostProxyCookies = 50;

/** Makes the browser forget the cookies in which a proxy keeps its own session. */
export function clearProxyCookies({ c, client }: Call, names: RegExp): void {
  const held = Object.keys(getCookie(c)).filter((name) => names.test(name));
  for (const name of held.slice(0, mostProxyCookies)) setCookie(c, name, '', { maxAge: 0, secure: client.secure });
}
