// Every HTTP call that the backend makes. Node's `fetch` ignores the proxy variables.
import { BlockList, isIP } from 'node:net';
import type { Dispatcher } from 'undici';

type Environment = Record<string, string | undefined>;

export interface OutboundProxy {
  /** Errors name the variable, since its value may hold a password. */
  variable: string;
  uri: string;
}

const tunnelTimeoutMs = 10_000;
/** To a proxy, these would mean its own machine. */
const loopback = ['localhost', '127.0.0.0/8', '::1'];
const agents = new Map<string, Dispatcher>();

/** As in curl, the lower-case name wins. */
function read(env: Environment, name: string): [variable: string, value: string] {
  const variable = env[name.toLowerCase()] ? name.toLowerCase() : name;
  return [variable, env[variable]?.trim() ?? ''];
}

function isInRange(host: string, address: string, prefix?: string): boolean {
  if (isIP(host) !== isIP(address)) return false;
  const [family, bits] = isIP(host) === 4 ? (['ipv4', 32] as const) : (['ipv6', 128] as const);
  const range = new BlockList();
  range.addSubnet(address, Math.min(Number(prefix ?? bits), bits), family);
  return range.check(host, family);
}

/** An item of NO_PROXY is `*`, an address, a range, or a domain with its subdomains and perhaps a port. */
function isExempt({ hostname, port, protocol }: URL, item: string): boolean {
  if (item === '*') return true;
  const [, address = '', prefix] = /^([^/]+)(?:\/(\d+))?$/.exec(item) ?? [];
  if (isIP(address)) return isInRange(hostname.replace(/^\[|\]$/g, ''), address, prefix);
  const [, domain, onlyPort] = /^(?:\*?\.)?(.+?)\.?(?::(\d+))?$/.exec(item.toLowerCase()) ?? [];
  if (onlyPort && onlyPort !== (port || (protocol === 'https:' ? '443' : '80'))) return false;
  return `.${hostname.replace(/\.$/, '')}`.endsWith(`.${domain}`);
}

/** Undefined for a direct call. */
export function proxyFor(url: URL, env: Environment): OutboundProxy | undefined {
  const [variable, value] = read(env, url.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY');
  const exemptions = loopback.concat(read(env, 'NO_PROXY')[1].match(/[^\s,]+/g) ?? []);
  if (!value || exemptions.some((item) => isExempt(url, item))) return undefined;
  const uri = value.includes('://') ? value : `http://${value}`;
  if (!/^https?:/i.test(uri) || !URL.canParse(uri)) {
    throw new Error(`${variable} is not an http: or https: URL. Correct it, or list ${url.hostname} in NO_PROXY.`);
  }
  return { variable, uri };
}

async function fetchThrough(uri: string, url: string, init: RequestInit): Promise<Response> {
  // The package makes itself the dispatcher of the global `fetch` if there is none yet. This has Node set its own.
  new Headers();
  const undici = await import('undici');
  const dispatcher =
    agents.get(uri) ??
    new undici.ProxyAgent({
      uri,
      // Proxies often allow a tunnel to port 443 only. This sends http: calls as plain requests.
      proxyTunnel: false,
      // A call's own signal does not end the wait for a tunnel.
      clientFactory: (origin, options) => new undici.Pool(origin, { ...options, headersTimeout: tunnelTimeoutMs }),
    });
  agents.set(uri, dispatcher);
  return (await undici.fetch(url, { ...(init as object), dispatcher })) as unknown as Response;
}

const rootOf = (error: Error): Error => (error.cause instanceof Error ? rootOf(error.cause) : error);

/** `fetch`, through the environment's proxy if it names one. No redirect is followed: data goes only where it was sent. */
export async function fetchOutbound(url: string, options: RequestInit): Promise<Response> {
  const init = { ...options, redirect: 'manual' } as const;
  const proxy = proxyFor(new URL(url), process.env);
  if (!proxy) return fetch(url, init);
  try {
    return await fetchThrough(proxy.uri, url, init);
  } catch (error) {
    const root = rootOf(error as Error);
    const message = `The call to ${new URL(url).host} through ${proxy.variable} failed: ${root.message}`;
    // The name tells a time-out.
    throw Object.assign(new Error(message, { cause: root }), { name: (error as Error).name });
  }
}
