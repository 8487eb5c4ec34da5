import type { People } from '../../directory/people.ts';
import { matchesAny } from '../criteria.ts';
import type { Call, Filter } from '../filter.ts';
import type { ShibbolethOptions } from '../options.ts';
import { nameIn, outsider, resolveUser } from '../users.ts';
import { checkPeer, decodeHeader } from './proxy-headers.ts';

/** The SP joins values with `;`, and writes a `;` inside one as `\;`. */
function splitValues(header: string): string[] {
  return header
    .split(/(?<!\\);/)
    .map((value) => value.replaceAll('\\;', ';'))
    .filter(Boolean);
}

export function shibbolethFilter(options: ShibbolethOptions, people: People): Filter {
  const { userAttribute = 'eppn', attributePrefix = '', localProviders } = options;
  // Never "every header": the SP clears only those of the attributes that it knows, and passes on the client's others.
  const names = [userAttribute, ...(options.attributes ?? ['givenName', 'sn', 'displayName', 'mail'])];
  const read = ({ c }: Call, name: string): string => decodeHeader(c.req.header(attributePrefix + name) ?? '');

  function isBelieved(name: string, provider: string): boolean {
    const domain = /.@([^@]*)$/su.exec(name)?.[1];
    const isLocalProvider = [localProviders ?? []].flat().includes(provider);
    // Any provider of the federation can assert a bare `jo`. The SP checks a domain against the provider's metadata.
    if (domain === undefined) return isLocalProvider;
    return isLocalProvider || !localProviders || !matchesAny(options.localDomains ?? [], domain);
  }

  return {
    proxy: { userHeader: attributePrefix + userAttribute, cookies: /^_shibsession_\w+$/ },
    logoutUrl: async () => options.logoutUrl,
    async identify(call) {
      // For a visitor with no session, the SP sends its headers empty.
      if (!read(call, userAttribute)) return undefined;
      checkPeer(call);
      const released = names.map((name) => [name, splitValues(read(call, name))] as const);
      const attributes = Object.fromEntries(released.filter(([, values]) => values.length));
      const name = nameIn(attributes, userAttribute);
      const provider = read(call, 'Shib-Identity-Provider');
      if (provider) attributes['Shib-Identity-Provider'] = [provider];
      const instant = read(call, 'Shib-Authentication-Instant');
      if (instant) attributes['Shib-Authentication-Instant'] = [instant];
      if (!isBelieved(name, provider)) return outsider(name, provider || 'shibboleth.invalid', attributes);
      return resolveUser(people, options, name, attributes);
    },
  };
}
