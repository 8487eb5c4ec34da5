import { join } from 'node:path';
import { checkChanges, type Directory, DirectoryError, resultCodes, type RightPassword } from '../directory.ts';
import { escapeDnValue, isWithin, normalizeDn, parseDn } from '../dn.ts';
import { policyLock } from '../end-lock.ts';
import { PasswordRefusedError } from '../password-policy.ts';
import { textValues } from '../text.ts';
import { refuseOperational, upgradeRows, withIdentity, withPassword } from './operational.ts';
import { hashPassword, verifyPassword } from './passwords.ts';
import { checkEntry, newRow, passwordIn, placeOf, toReplacements, valuesIn, withChanges } from './rows.ts';
import { search } from './search.ts';
import { applySeed } from './seed.ts';
import { openTableFile, type Row, type Table } from './table.ts';

export interface EmbeddedOptions {
  dataDir: string;
  base: { root: string; people: string; groups: string };
  /** The path of an LDIF file. */
  seed?: string;
  /** The attributes that the site maps, in lower case. */
  mapped?: ReadonlySet<string>;
}

/** The directory in a SQLite file, which the processes of one machine can share. */
export async function openEmbeddedDirectory({ dataDir, base, seed, mapped }: EmbeddedOptions): Promise<Directory> {
  const path = join(dataDir, 'directory.sqlite');
  const file = await openTableFile(path);
  try {
    const branches = await branchRows(base);
    await file.write((table) =>
      branches.filter(({ key }) => !table.get(key)).forEach((row) => table.put(withIdentity(row))),
    );
    await upgradeRows(file);
    if (seed) await applySeed(file, seed, base.root, branches);
  } catch (error) {
    file.close();
    throw error;
  }

  async function bind(dn: string, password: string): Promise<RightPassword | undefined> {
    const row = await file.read((table) => table.get(normalizeDn(dn) ?? ''));
    if (!password || !(await verifyPassword(password, row?.password))) return undefined;
    const hasEnded = textValues(valuesIn(row!.attributes, policyLock.attribute)).some(policyLock.hasPassed);
    return hasEnded ? { accepted: false, obstacle: 'ended' } : { accepted: true };
  }

  return {
    description: `embedded, in ${path}`,
    isEmbedded: true,
    search: (query) => search(file, query, mapped),
    ping: () => file.read((table) => void table.get('')),
    close: async () => file.close(),

    async add(dn, attributes) {
      refuseOperational(attributes);
      const row = withIdentity(await newRow(dn, attributes));
      await file.write((table) => {
        if (table.get(row.key)) throw new DirectoryError(resultCodes.alreadyExists, `${dn} exists`);
        existing(table, row.parent);
        table.put(row);
      });
    },

    async modify(dn, changes) {
      checkChanges(changes);
      refuseOperational(changes);
      const password = await passwordIn(changes);
      await file.write((table) => {
        const row = existing(table, placeOf(dn).key);
        const attributes = withChanges(row.attributes, toReplacements(row.attributes, changes));
        checkEntry(dn, attributes);
        table.put(password === undefined ? { ...row, attributes } : withPassword({ ...row, attributes }, password));
      });
    },

    remove: (dn) =>
      file.write((table) => {
        const { key } = existing(table, placeOf(dn).key);
        if (table.hasChildren(key)) throw new DirectoryError(resultCodes.notAllowedOnNonLeaf, `${dn} is a branch`);
        table.remove(key);
      }),

    async setPassword(dn, password, current) {
      const { key } = placeOf(dn);
      if (!password) throw new DirectoryError(resultCodes.unwillingToPerform, 'The password is empty');
      if (current && !(await verifyPassword(current, await file.read((table) => existing(table, key).password)))) {
        throw new PasswordRefusedError('wrongCurrent', 'The current password is wrong');
      }
      const hash = await hashPassword(password);
      await file.write((table) => table.put(withPassword(existing(table, key), hash)));
    },

    hasPassword: (dn) => file.read((table) => Boolean(table.get(normalizeDn(dn) ?? '')?.password)),

    verifyPassword: bind,
    checkPassword: async (dn, password) => Boolean((await bind(dn, password))?.accepted),
    endLockSupport: async () => 'enforced',
  };
}

function existing(table: Table, key: string): Row {
  const row = table.get(key);
  if (!row) throw new DirectoryError(resultCodes.noSuchObject, `There is no entry ${key}`);
  return row;
}

/** The base, the branches of people and groups, and what lies between. */
function branchRows({ root, people, groups }: EmbeddedOptions['base']): Promise<Row[]> {
  const names = [root, people, groups].flatMap((dn) => {
    const levels = (parseDn(dn) ?? []).map((parts) =>
      parts.map(({ attribute, value }) => `${attribute}=${escapeDnValue(value)}`).join('+'),
    );
    return levels.map((_, i) => levels.slice(i).join(',')).filter((name) => isWithin(name, root));
  });
  return Promise.all([...new Set(names)].map((dn) => newRow(dn, { objectClass: ['top'] })));
}
