// Whoever changes an account's address can then reset its password. So the former address is told, whichever hook wrote.
import { randomUUID } from 'node:crypto';
import { createTexts } from '../../../elements/model/index.ts';
import type { LdapConfig } from '../../directory/config.ts';
import {
  afterChange,
  type Changes,
  DirectoryError,
  type Directory,
  type EntryAttributes,
} from '../../directory/directory.ts';
import { createMapping } from '../../directory/mapping.ts';
import { readEntry } from '../../directory/read-entry.ts';
import { textValues } from '../../directory/text.ts';
import { toQueuedMail } from '../../mail/delivery.ts';
import { outboxOnlyRequest } from '../../mail/queued-mail.ts';
import type { QueuedMail } from '../../store/store.ts';
import { updateRequest } from '../../store/update.ts';
import type { Site } from '../../workflow/site.ts';
import type { Step } from '../../step.ts';
import { zonedTime } from '../../zoned-time.ts';
import { addressAttrsOf } from './attributes.ts';

export interface NoticeOptions extends Pick<
  Site,
  'store' | 'addressAttrs' | 'composer' | 'delivery' | 'keys' | 'log' | 'locale' | 'timeZone' | 'translations'
> {
  ldap?: LdapConfig;
  steps: Record<string, Step>;
}

export const addressChangeTemplate = 'address_changed.html';
/** Longer than a write can take: only a notice whose write has no known outcome waits this long. */
const unsureAfterMs = 120_000;
/** Or someone could write to a stranger without end, by giving their own account that address and taking it away. */
const noticesPerHour = 5;

function withChanges(before: EntryAttributes, changes: Changes): EntryAttributes {
  const after = { ...before };
  for (const [name, change] of Object.entries(changes)) after[name] = afterChange(before[name], change);
  return after;
}

export function tellingAddressChanges(directory: Directory, options: NoticeOptions): Directory {
  const { store, composer, keys, log, locale, timeZone } = options;
  const mapping = createMapping(options.ldap?.attributes);
  const attrNames = addressAttrsOf(options.steps, options.addressAttrs);
  const watched = mapping.attributesToRead(attrNames);
  const loginAttribute = mapping.attributeOf('uid');

  function addressesIn(attributes: EntryAttributes, names = attrNames): string[] {
    const values = names.flatMap((name) => mapping.allValues(attributes, name));
    return [...new Set(values.map((value) => String(value).trim().toLowerCase()))].sort();
  }

  /** The changes to addresses, under the spelling of their attributes that the mapping has. */
  function addressChangesIn(changes: Changes): Changes {
    const byLowerName = new Map(Object.entries(changes).map(([name, values]) => [name.toLowerCase(), values]));
    const changed = watched.filter((name) => byLowerName.has(name.toLowerCase()));
    return Object.fromEntries(changed.map((name) => [name, byLowerName.get(name.toLowerCase())!]));
  }

  const countKey = (dn: string, address: string): string => `address-change:${keys.digest(dn, address)}`;

  async function withinAllowance(dn: string, addresses: string[]): Promise<string[]> {
    const counts = await Promise.all(addresses.map((address) => store.expiring.get(countKey(dn, address))));
    return addresses.filter((_, index) => Number(counts[index] ?? 0) < noticesPerHour);
  }

  async function notice(to: string[], login: string | undefined, unsure: boolean): Promise<QueuedMail[]> {
    const now = new Date();
    const mail = await composer.compose({
      to,
      template: addressChangeTemplate,
      variables: { login, unsure, when: zonedTime(now.toISOString(), locale, timeZone) },
      lang: locale,
      translate: createTexts(locale, options.translations).translate,
    });
    return mail ? [toQueuedMail(mail, new Date(now.getTime() + (unsure ? unsureAfterMs : 0)))] : [];
  }

  async function modify(dn: string, changes: Changes): Promise<void> {
    const changed = addressChangesIn(changes);
    if (Object.keys(changed).length === 0) return directory.modify(dn, changes);
    const before = (await readEntry(directory, dn, [loginAttribute, ...watched]))?.attributes ?? {};
    const after = withChanges(before, changed);
    const differs = (name: string): boolean => `${addressesIn(before, [name])}` !== `${addressesIn(after, [name])}`;
    const to = attrNames.some(differs) ? await withinAllowance(dn, addressesIn(before)) : [];
    if (to.length === 0) return directory.modify(dn, changes);

    // Saved before the write, and apart from any decision: no kill, full disk or later error hides a change.
    const [login] = textValues(before[loginAttribute]);
    const id = randomUUID();
    const outbox = await notice(to, login, true);
    await store.insert(outboxOnlyRequest(id, outbox));

    async function settle(outbox: QueuedMail[]): Promise<void> {
      await updateRequest(store, id, (request) => ({ ...request, outbox })).catch((err: unknown) => {
        log.warn({ err, login }, 'The notice of a change of address will say that its outcome is not known');
      });
    }

    try {
      await directory.modify(dn, changes);
    } catch (error) {
      if (error instanceof DirectoryError) await settle([]);
      throw error;
    }
    log.info({ login }, 'Address changed');
    await settle(await notice(to, login, false));
    // Only now, or refused writes could use the allowance up. Failing to count costs one notice more.
    const until = new Date(Date.now() + 3_600_000).toISOString();
    await Promise.allSettled(to.map((address) => store.expiring.count(countKey(dn, address), until)));
    options.delivery.wake();
  }

  return { ...directory, modify };
}
