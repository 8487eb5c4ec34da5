// How `auth.ldap({ uri })` reaches its servers.
import { readFileSync } from 'node:fs';
import { rootCertificates, type ConnectionOptions } from 'node:tls';
import type { LdapConfig } from '../../directory/config.ts';
import type { ServerOptions } from '../../directory/ldap/connection.ts';
import { isLoopback } from '../addresses.ts';
import type { LdapOptions } from '../options.ts';

/** The system's certificate authorities. Giving `ca` would drop them, and a partner's server may need them. */
function usualAuthorities(): string[] {
  const extra = process.env.NODE_EXTRA_CA_CERTS;
  try {
    return extra ? [...rootCertificates, readFileSync(extra, 'utf8')] : [...rootCertificates];
  } catch {
    // Node has warned of it, and goes on without it too.
    return [...rootCertificates];
  }
}

/** `ldap.tls`, without the options that name the site's own server or relax the check of its certificate. */
function inherited({
  servername,
  checkServerIdentity,
  rejectUnauthorized,
  ca,
  ...tls
}: ConnectionOptions): ConnectionOptions {
  return ca ? { ...tls, ca: [...usualAuthorities(), ...[ca].flat()] } : tls;
}

/** A password leaves this machine in clear only if the site writes `startTls: false`. */
export function serverOptions(
  { uri = [], dn, password, startTls, tls }: LdapOptions,
  site: LdapConfig = {},
): ServerOptions {
  const isRemote = [uri].flat().some((one) => !isLoopback(new URL(one).hostname));
  return {
    ...{ uri, dn, password },
    startTls: startTls ?? (isRemote || tls !== undefined || site.startTls === true),
    tls: tls ?? (site.tls && inherited(site.tls)),
    timeoutSeconds: site.timeoutSeconds,
  };
}
