// Chooses the filters for a call. It knows nothing of what they do.
import { nameOf, publicKindOf } from './config.ts';
import { compileCriteria, hostNameOf, matchesAny, type Criteria } from './criteria.ts';
import type { Call, Filter } from './filter.ts';
import type { AuthConfig, AuthFilter } from './options.ts';

export interface SignInMethod {
  name: string;
  /** The kind that people see: both ways of doing OIDC are `oidc`. */
  kind: string;
  options: AuthFilter;
  filter: Filter;
}

export interface Router {
  readonly methods: SignInMethod[];
  /** The first filter that matches, or all of them when cascading; else the default. */
  choose(call: Call): SignInMethod[];
  /** Whether this client may use the filter at all: by asking for it by name, or through a session that it made. */
  admits(method: SignInMethod, call: Call): boolean;
  /** Whether the filter names the host of this call, which makes that host one of ours. */
  namesHost(method: SignInMethod, call: Call): boolean;
}

/** `open` gets the filters that come before this one in a cascade. */
export function createRouter(config: AuthConfig, open: (options: AuthFilter, earlier: Filter[]) => Filter): Router {
  const toMethod = (options: AuthFilter, earlier: Filter[] = []): SignInMethod => ({
    name: nameOf(options),
    kind: publicKindOf(options),
    options,
    filter: open(options, earlier),
  });
  const listed: SignInMethod[] = [];
  for (const options of config.filters ?? []) {
    listed.push(toMethod(options, config.cascade ? listed.map(({ filter }) => filter) : []));
  }
  const givenDefault: AuthConfig['default'] = config.default ?? (listed.length ? undefined : { kind: 'ldap' });
  const fallback =
    typeof givenDefault === 'object' ? toMethod(givenDefault) : listed.find(({ name }) => name === givenDefault);
  const tests = new Map(listed.map((method) => [method, compileCriteria(method.options.when)]));

  const hostsOf = ({ options }: SignInMethod): Criteria['host'] =>
    options.kind === 'redirect' ? options.from : options.when?.host;
  const namesHost = (method: SignInMethod, { client }: Call): boolean =>
    matchesAny(hostsOf(method) ?? [], hostNameOf(client));

  function isInPlace(method: SignInMethod, call: Call): boolean {
    if (method.options.kind === 'redirect' && !namesHost(method, call)) return false;
    return tests.get(method)?.admits(call.client) ?? true;
  }

  /** The filter matches this client whatever its user agent and query, so the default is out of its reach. */
  function takesEveryCall(method: SignInMethod, call: Call): boolean {
    const { userAgent, query } = method.options.when ?? {};
    return userAgent === undefined && query === undefined && isInPlace(method, call);
  }

  function choose(call: Call): SignInMethod[] {
    const userAgent = call.c.req.header('User-Agent') ?? '';
    const query = new URL(call.c.req.url).searchParams;
    const matching = listed.filter((method) => isInPlace(method, call) && tests.get(method)?.suits(userAgent, query));
    if (!matching.length) return fallback ? [fallback] : [];
    const last = config.cascade ? matching.findIndex(({ kind }) => kind === 'unauthenticated') : 0;
    return last < 0 ? matching : matching.slice(0, last + 1);
  }

  function admits(method: SignInMethod, call: Call): boolean {
    if (tests.has(method) && isInPlace(method, call)) return true;
    return method === fallback && !listed.some((other) => takesEveryCall(other, call));
  }

  return { methods: [...new Set(fallback ? [...listed, fallback] : listed)], choose, admits, namesHost };
}
