// More people than slapd gives in one answer by default, and more photos than one answer should hold.
import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { acl } from '../../acl/index.ts';
import { actions } from '../../all-actions.ts';
import { member, startSite } from '../../actions/testing/site.ts';
import { dnOf, group, person } from '../../directory/testing/sites.ts';
import { eventually } from '../../testing/app.ts';

const born = { businessCategory: '{BORN}1970-01-01' };
const crowd = Array.from({ length: 502 }, (_, i) => `m${i}`);
const ldif = [
  member('first', 'law', { ...born, givenName: 'Ada', sn: 'First' }),
  ...crowd.map((uid) => person(uid, { ...born, givenName: 'Jo', sn: 'Crowd', mail: `${uid}@example.org` })),
  member('zlast', 'law', { ...born, givenName: 'Éloïse', sn: 'Dvořák' }),
  group('crowd', [dnOf('lea'), ...crowd.map(dnOf)]),
].join('');

const attrs = {
  givenName: {},
  sn: {},
  birthDay: { uiType: 'date' },
  jpegPhoto: { uiType: 'cameraSnapshot', optional: true },
};
const steps = {
  ask: {
    initialStep: true,
    attrs,
    action_post: actions.createCompteSafe,
    next: (v) => (v.needsModeration ? 'moderate' : null),
  },
  direct: { initialStep: true, acls: [acl.ldapGroup('crowd')], attrs: { ...attrs, duplicate: { uiType: 'homonym' } } },
  moderate: {
    acls: [acl.ldapGroup('crowd')],
    attrs: { ...attrs, duplicate: { uiType: 'homonym', optional: true } },
    notify: { added: 'moderation_needed.html' },
  },
};

for (const adapter of ['embedded', 'slapd']) {
  describe(`504 people with one birth date, and 503 moderators: ${adapter}`, () => {
    let site;
    before(async () => (site = await startSite(adapter, ldif, steps)));
    after(() => site.close());

    async function ask(givenName, sn) {
      const answer = await site.call('PUT', '/api/comptes/new/ask', {
        body: { givenName, sn, birthDay: '1970-01-01' },
      });
      assert.equal(answer.status, 200, JSON.stringify(answer.body));
      return answer.body;
    }
    const duplicatesOf = async ({ id }, body = {}) =>
      (await site.call('POST', `/api/homonymes/${id}/moderate`, { as: 'lea', body })).body;

    test('a newcomer gets an account', async () => {
      await ask('Nadia', 'Newcomer');
      assert.equal((await site.valuesOf('nnewcomer', 'sn')).sn, 'Newcomer');
    });

    test('namesakes past the size limit are counted, and the answer says that other spellings may be missing', async () => {
      const body = { givenName: 'Jo', sn: 'Crowd', birthDay: '1970-01-01' };
      const { accounts, more, incomplete } = (
        await site.call('POST', `/api/duplicates/new/direct`, { as: 'lea', body })
      ).body;
      assert.deepEqual([accounts.length, more, incomplete], [10, 492, true]);
    });

    test('the first and the last are duplicates, shown without a large photo, and each moderator is told', async () => {
      const photo = (size) => Buffer.concat([Buffer.from('ffd8ffe0', 'hex'), Buffer.alloc(size)]);
      await site.people.directory.modify(dnOf('first'), { jpegPhoto: [photo(1000)] });
      await site.people.directory.modify(dnOf('zlast'), { jpegPhoto: [photo(1_000_000)] });
      const request = await ask('eloise', 'DVORAK');
      const shown = (homonyms) => homonyms.map(({ uid, v }) => [uid, v.jpegPhoto]);
      assert.deepEqual(shown(await duplicatesOf(request)), [['zlast', 'data:image/jpeg;base64,']]);
      assert.deepEqual(shown(await duplicatesOf(request, { givenName: 'Ada', sn: 'First' })), [
        ['first', `data:image/jpeg;base64,${photo(1000).toString('base64')}`],
      ]);

      const told = async () => new Set((await site.mails()).flatMap(({ to }) => to));
      await eventually(async () => (await told()).size === crowd.length, 'each moderator with an address is told');
    });
  });
}
