import { checkChanges, type Directory, DirectoryError } from '../directory.ts';
import { type DirectoryKind, flavourOf } from '../flavours/flavour.ts';
import { toAttribute, toChanges } from './changes.ts';
import { createConnections, type ServerOptions } from './connection.ts';
import { createDenials } from './denials.ts';
import { endLockSupport } from './end-lock-support.ts';
import { createEntryReader } from './entries.ts';
import { passwordOperations } from './passwords.ts';
import { readSchema, type Schema } from './schema.ts';
import { createSearch } from './search.ts';

export interface LdapOptions extends ServerOptions {
  kind?: DirectoryKind;
  /** The attributes that the site maps, in lower case. */
  mapped?: ReadonlySet<string>;
}

/** The directory on LDAP servers. It connects at the first call. */
export function openLdapDirectory(options: LdapOptions): Directory {
  const { kind, mapped } = options;
  const [connections, flavour, denials] = [createConnections(options), flavourOf(options), createDenials()];
  const searchWith = (schema: () => Promise<Schema | undefined>): Directory['search'] =>
    createSearch(connections, flavour, createEntryReader(connections, schema, mapped));
  const passwords = passwordOperations(connections, kind, searchWith(keptSchema));
  let schema: Promise<Schema> | undefined;

  function keptSchema(): Promise<Schema> {
    schema ??= readSchema({ search: searchWith(async () => undefined) });
    schema.catch(() => (schema = undefined));
    return schema;
  }

  return {
    description: `LDAP at ${[options.uri].flat().join(', ')}, as ${options.dn ?? 'anonymous'}`,
    kind,
    search: searchWith(keptSchema),
    ...passwords,
    setPassword: (dn, ...rest) => denials.watch('set the password of', dn, passwords.setPassword(dn, ...rest)),
    remove: (dn) =>
      denials.watch(
        'delete',
        dn,
        connections.write((client) => client.del(dn)),
      ),
    deniesWrites: denials.areAny,
    close: connections.close,

    async add(dn, attributes) {
      const filled = Object.entries(attributes).flatMap(([name, values]) =>
        values.length ? toAttribute(name, values) : [],
      );
      await denials.watch(
        'add',
        dn,
        connections.write((client) => client.add(dn, filled)),
      );
    },

    async modify(dn, changes) {
      checkChanges(changes);
      const list = toChanges(changes);
      const sent = connections
        .write((client) => client.modify(dn, list))
        .catch((cause: unknown) => {
          if (!(cause instanceof DirectoryError)) throw cause;
          throw new DirectoryError(flavour.standardCode(cause), cause.message, { cause: cause.cause });
        });
      await denials.watch('modify', dn, sent);
    },

    async endLockSupport(branch) {
      if (kind === 'active-directory') return 'enforced';
      // Read afresh: the overlay may have been loaded since the start.
      const current = await readSchema({ search: searchWith(async () => undefined) });
      return endLockSupport(connections, current, [branch, options.dn ?? []].flat());
    },

    async ping() {
      await connections.read((client) => client.search('', { scope: 'base', attributes: ['1.1'] }));
    },
  };
}
