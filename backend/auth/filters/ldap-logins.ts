// Whether an LDAP filter has a password for a login. When its server does not tell, the answer is yes.
import { type Directory, DirectoryError } from '../../directory/directory.ts';
import { escapeDnValue } from '../../directory/dn.ts';
import { everything, filters } from '../../directory/filters.ts';
import type { People } from '../../directory/people.ts';
import type { LdapOptions } from '../options.ts';

async function finds(
  directory: Directory,
  base: string,
  filter: string,
  scope: 'base' | 'one' | 'sub' = 'base',
): Promise<boolean> {
  const { entries, truncated } = await directory.search({ base, scope, filter, attributes: [], limit: 1 });
  return truncated || entries.length > 0;
}

/** The site's directory may keep the entries of people whose passwords are on another server. */
async function inOwnDirectory(people: People, login: string): Promise<boolean> {
  const { directory } = people;
  const person = await people.get(login, []);
  if (!person) return false;
  // There, every account has a password.
  if (directory.kind === 'active-directory') return true;
  if (directory.hasPassword) return directory.hasPassword(person.dn);
  // For a service account that may not search the attribute, a filter on it is neither true nor false.
  return !(await finds(directory, person.dn, filters.not(filters.present('userPassword'))));
}

async function byPattern(directory: Directory, pattern: string, login: string): Promise<boolean> {
  if (await finds(directory, pattern.split('{0}').join(escapeDnValue(login)), everything)) return true;
  // A hidden entry looks like a missing one, so the server must show some other person of that branch.
  const [, attribute, branch] = /^\s*([\w-]+)=[^,]*\{0\}[^,]*,([^{]+)$/.exec(pattern) ?? [];
  return !(attribute && branch && (await finds(directory, branch, filters.present(attribute), 'one')));
}

export async function mayHoldLogin(
  directory: Directory,
  people: People,
  options: LdapOptions,
  login: string,
): Promise<boolean> {
  const { uri, dnPattern, search, userAttribute = people.attributeOf('uid') } = options;
  if (!uri) return inOwnDirectory(people, login);
  const { base = people.base.people, scope = 'sub' } = search ?? {};
  const asked = dnPattern
    ? byPattern(directory, dnPattern, login)
    : finds(directory, base, filters.eq(userAttribute, login), scope);
  return asked.catch((error: unknown) => {
    if (error instanceof DirectoryError) return true;
    throw error;
  });
}
