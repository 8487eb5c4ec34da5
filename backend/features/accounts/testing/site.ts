// A campus with guests, on the embedded directory or on slapd. Its clock stands still until a test moves it.
import { join } from 'node:path';
import type { TestContext } from 'node:test';
import { features, openSite } from '../../../app.ts';
import { parseConfig } from '../../../config/parse.ts';
import { openPeople } from '../../../directory/open.ts';
import { textValues } from '../../../directory/text.ts';
import { acl, actions, actions_pre, converters } from '../../../index.ts';
import { createLog } from '../../../log.ts';
import { campusLdif, central, temporaryFolder } from '../../../testing/campus.ts';
import { hashedPasswordOf } from '../../../testing/passwords.ts';
import { startSlapd, type SlapdOptions } from '../../../testing/slapd.ts';
import { dayNumber } from '../days.ts';
import { createGuests } from '../guests.ts';
import { playRound } from '../round.ts';

export const dnOf = (login: string) => `uid=${login},ou=people,dc=example,dc=org`;

/** `end` is the first day without access. Each of `more` replaces an attribute, or removes it. */
export function guest(login: string, end: string | undefined, more: Record<string, unknown> = {}): string {
  const attributes = {
    objectClass: ['inetOrgPerson', 'shadowAccount'],
    ...{ uid: login, sn: 'Guest', cn: `${login} Guest`, mail: `${login}@example.org` },
    ...{ employeeType: 'guest', manager: dnOf('sam'), userPassword: hashedPasswordOf(login) },
    shadowExpire: end && dayNumber(end),
    ...more,
  };
  const lines = Object.entries(attributes).flatMap(([name, values = []]) =>
    [values].flat().map((value) => `${name}: ${value}`),
  );
  return [`dn: ${dnOf(login)}`, ...lines].join('\n');
}

export const manyGuests = (count: number, endOf: (n: number) => string, prefix = 'g') =>
  Array.from({ length: count }, (_, n) => guest(`${prefix}${String(n).padStart(4, '0')}`, endOf(n)));

export const mapping = {
  objectClasses: ['inetOrgPerson', 'shadowAccount'],
  attributes: {
    endDate: { name: 'shadowExpire', converter: converters.days },
    sponsor: { name: 'manager', converter: converters.person },
  },
};

const aboutGuest = {
  initialStep: true,
  acls: [acl.named_in('sponsor'), ...central],
  search_filter: '(employeeType=guest)',
  action_pre: actions_pre.getExistingUser,
};
const uid = { uiType: 'queryParamForActionPre', readOnly: true };

export const steps = {
  renew: { ...aboutGuest, attrs: { uid, endDate: { uiType: 'date' } }, action_post: actions.modifyAccount },
  ask: { ...aboutGuest, attrs: { uid, endDate: { uiType: 'date' } }, next: 'approve' },
  approve: { acls: central, attrs: { uid, endDate: { uiType: 'date' } }, action_post: actions.modifyAccount },
  end: { ...aboutGuest, acls: central, attrs: { uid }, action_post: actions.expireAccount },
};

export interface GuestSite {
  accounts?: object;
  /** Without it, the directory is the embedded one. */
  slapd?: SlapdOptions;
  ldap?: object;
  config?: object;
}

/** The config, with its directory filled. The clock is set to noon on 1 January 2030. */
export async function guestConfig(t: TestContext, entries: string[], options: GuestSite = {}) {
  const ldif = [campusLdif, ...entries].join('\n\n');
  const dataDir = temporaryFolder({ 'seed.ldif': ldif });
  const slapd = options.slapd && (await startSlapd({ ldif, ...options.slapd }));
  t.after(() => slapd?.close());
  const ldap = { ...slapd?.config, ...mapping, ...options.ldap };
  if (!slapd) {
    const seeded = await openPeople({ ...ldap, seed: join(dataDir, 'seed.ldif') }, { configDir: dataDir, dataDir });
    await seeded.directory.close();
  }
  t.mock.timers.enable({ apis: ['Date'], now: Date.parse('2030-01-01T12:00Z') });
  const accounts = { filter: '(employeeType=guest)', renew_at: 'renew', ...options.accounts };
  return { slapd, config: { timeZone: 'UTC', dataDir, ldap, steps, accounts, ...options.config } };
}

/** No job runs and no mail leaves: a test plays each round, and reads the outbox. */
export async function openGuestSite(t: TestContext, entries: string[], options: GuestSite = {}) {
  const { config, slapd } = await guestConfig(t, entries, options);
  const settings = parseConfig({ mainUrl: 'https://accounts.example.org', ...config }, features);
  const logs = [];
  const { site, close } = await openSite(settings, {
    log: createLog({ write: (line) => logs.push(JSON.parse(line)) }),
  });
  t.after(close);
  const { store, people } = site;
  const { directory } = people;
  const guests = createGuests(site, settings.accounts);
  const seen = new Set();
  const logins = (accounts) => accounts.map(({ login }) => login).sort();

  return {
    ...{ site, guests, slapd, directory, logs },
    /** Moves the clock to this day or instant, if one is given. Answers what was done, without the empty lists. */
    async round(when?: string, roundOptions = {}) {
      if (when) t.mock.timers.setTime(Date.parse(when));
      const { plan, held, failed } = await playRound(guests, roundOptions);
      const lists = {
        ...Object.fromEntries(['unlock', 'lock', 'delete', 'spare'].map((key) => [key, logins(plan[key])])),
        remind: plan.remind.map(({ account, delay }) => `${account.login} ${delay}`).sort(),
        failed,
      };
      return { ...Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length)), ...(held && { held }) };
    },
    /** The mails that were queued since the last call, by recipient. */
    async newMails() {
      const ids = (await store.listOutboxIds()).filter((id) => !seen.has(id));
      for (const id of ids) seen.add(id);
      const requests = await Promise.all(ids.map((id) => store.get(id)));
      const mails = requests.flatMap(({ outbox }) => outbox.map(({ mail }) => mail));
      return mails
        .map(({ to, subject, text, html }) => ({ to: to.join(), subject, html, text: text.replace(/\s+/g, ' ') }))
        .sort((a, b) => a.to.localeCompare(b.to));
    },
    binds: (login: string) => directory.checkPassword(dnOf(login), `${login}-password`),
    setEnd: (login: string, day: string) => directory.modify(dnOf(login), { shadowExpire: [`${dayNumber(day)}`] }),
    async valuesAt(dn: string, attribute: string) {
      const query = { base: dn, scope: 'base' as const, filter: '(objectClass=*)', attributes: [attribute] };
      const [entry] = (await directory.search(query)).entries;
      return entry && textValues(entry.attributes[attribute]);
    },
  };
}

export const directories: [string, GuestSite][] = [
  ['embedded', {}],
  ['slapd', { slapd: {} }],
];
