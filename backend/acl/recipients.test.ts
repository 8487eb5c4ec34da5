import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startSite } from '../actions/testing/site.ts';
import { branch, dnOf, group, person, root } from '../directory/testing/sites.ts';
import { eventually } from '../testing/app.ts';
import { acl } from './index.ts';

const locked = { pwdAccountLockedTime: '000001010000Z' };
const endingOn = (shadowExpire) => ({ objectClass: ['inetOrgPerson', 'shadowAccount'], shadowExpire });
const moderators = { active: endingOn('99999'), locked, ended: endingOn('1') };
const desk = `uid=desk,ou=mailboxes,${root}`;
const ldif = [
  ...Object.entries(moderators).map(([uid, lines]) => person(uid, { ...lines, mail: `${uid}@example.org` })),
  branch('mailboxes'),
  person('desk', { ...locked, mail: 'desk@example.org' }, desk),
  group('all', [...Object.keys(moderators).map(dnOf), desk]),
].join('');

const cases = {
  usual: [{}, ['active']],
  renewal: [{ allow_ended: true }, ['active', 'ended']],
  shared: [{ notify: { added: 'Subject: shared\n\nText', preferNonPeopleMailAddresses: true } }, ['desk']],
} as const;

const steps = Object.fromEntries(
  Object.entries(cases).flatMap(([name, [keys]]) => [
    [`ask-${name}`, { initialStep: true, attrs: { sn: {} }, next: name }],
    [name, { acls: [acl.ldapGroup('all')], attrs: { sn: {} }, notify: { added: `Subject: ${name}\n\nText` }, ...keys }],
  ]),
);

for (const adapter of ['embedded', 'slapd']) {
  test(`a moderator who is locked or has ended is not told of requests: ${adapter}`, async (t) => {
    const site = await startSite(adapter, ldif, steps);
    t.after(site.close);
    for (const [name, [, logins]] of Object.entries(cases)) {
      await site.call('PUT', `/api/comptes/new/ask-${name}`, { body: { sn: 'Doe' } });
      const { to } = await eventually(
        async () => (await site.mails()).find(({ subject }) => subject === name),
        name,
        20_000,
      );
      assert.deepEqual(
        to,
        logins.map((login) => `${login}@example.org`),
        name,
      );
    }
  });
}
