import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { acl } from '../../acl/index.ts';
import { actions_pre } from '../../all-actions-pre.ts';
import { actions } from '../../all-actions.ts';
import { member, startSite } from '../../actions/testing/site.ts';
import { dnOf } from '../../directory/testing/sites.ts';
import { ServiceDownError } from '../../errors.ts';
import { createLog } from '../../log.ts';
import { createComposer } from '../../mail/compose.ts';
import { openStore } from '../../store/open.ts';
import { eventually } from '../../testing/app.ts';
import { temporaryFolder } from '../../testing/campus.ts';
import { deriveKeys } from '../../keys.ts';
import { tellingAddressChanges } from './notice.ts';

const optional = { optional: true };
const manage = {
  initialStep: true,
  acls: [acl.user_id('max')],
  action_pre: actions_pre.getExistingUser,
  attrs: { mail: optional, roomNumber: optional, carLicense: optional, employeeNumber: optional },
  action_post: actions.modifyAccount,
};
const steps = {
  manage,
  failing: { ...manage, action_post: actions.chain([actions.modifyAccount, () => assert.fail('a later hook')]) },
  direct: {
    ...manage,
    action_post: async (req, { v }) => (await req.directory.modify(dnOf(req.query.uid), { MAIL: [v.mail] }), { v }),
  },
  forgotten: {
    initialStep: true,
    attrs: { login: {} },
    action_post: actions.chain([
      actions.forgottenPassword('Subject: Link\n\n{{link}}', { step: 'manage', mailAttr: 'carLicense' }),
    ]),
  },
};
const logins = ['stella', 'quiet', 'failed', 'direct', 'second', 'refused', 'flip'];
const ldif = logins.map((uid) => member(uid, 'law', { mail: `${uid}@example.org`, employeeNumber: uid })).join('');

for (const adapter of ['embedded', 'slapd']) {
  describe(`a change of address: ${adapter}`, () => {
    let site, store;
    before(async () => {
      site = await startSite(adapter, ldif, steps);
      store = await openStore(undefined, site);
    });
    after(() => store.close().then(site.close));

    const save = (uid, values, step = 'manage') =>
      site.call('PUT', `/api/comptes/new/${step}?uid=${uid}`, {
        as: 'max',
        body: { mail: `${uid}@example.org`, employeeNumber: uid, ...values },
      });

    /** Once nothing is owed any more. */
    async function mailsTo(name) {
      await eventually(async () => (await store.listOutboxIds()).length === 0);
      return (await site.mails()).filter(({ to }) => to.includes(`${name}@example.org`));
    }

    test('is told to the old address, without the new one', async () => {
      assert.equal((await save('stella', { mail: 'elsewhere@example.org' })).status, 200);
      const [mail, ...others] = await mailsTo('stella');
      assert.match(mail.text, /account stella was changed/);
      assert.doesNotMatch(mail.html, /elsewhere/);
      assert.deepEqual([others, await mailsTo('elsewhere')], [[], []]);
    });

    test('is no change when only its case, or another attr, differs', async () => {
      assert.equal((await save('quiet', { mail: 'Quiet@example.org', roomNumber: '5' })).status, 200);
      assert.deepEqual(await mailsTo('quiet'), []);
    });

    test('is told when a later hook fails, and when a hook writes to the directory itself', async () => {
      assert.equal((await save('failed', { mail: 'elsewhere@example.org' }, 'failing')).status, 500);
      assert.equal((await save('direct', { mail: 'elsewhere@example.org' }, 'direct')).status, 200);
      assert.deepEqual([(await mailsTo('failed')).length, (await mailsTo('direct')).length], [1, 1]);
    });

    test('is told for any attr that password links go to', async () => {
      await save('second', { carLicense: 'elsewhere@example.org' });
      assert.equal((await mailsTo('second')).length, 1);
    });

    test('is told five times an hour at most', async () => {
      for (let turn = 0; turn < 14; turn++) await save('flip', turn % 2 ? {} : { mail: 'flop@example.org' });
      assert.equal((await mailsTo('flip')).length, 5);
    });

    test(
      'is not told when the directory refuses it, which uses up no notice',
      { skip: adapter !== 'slapd' },
      async () => {
        const mail = 'elsewhere@example.org';
        for (let turn = 0; turn < 6; turn++) {
          assert.equal((await save('refused', { mail, employeeNumber: 'stella' })).status, 400);
        }
        assert.deepEqual(await mailsTo('refused'), []);
        await save('refused', { mail });
        assert.equal((await mailsTo('refused')).length, 1);
      },
    );
  });
}

describe('a change of address on a bad day', () => {
  async function open(t, modify, faults = {}) {
    const folder = temporaryFolder();
    const store = await openStore(undefined, { dataDir: folder });
    t.after(() => store.close());
    const entries = [{ dn: dnOf('jo'), attributes: { uid: ['jo'], mail: ['jo@example.org'] } }];
    const directory = tellingAddressChanges(
      { search: async () => ({ entries, truncated: false }), modify },
      {
        store: { ...store, ...faults },
        composer: createComposer(undefined, { configDir: folder, mainUrl: 'https://accounts.example.org' }),
        ...{ keys: deriveKeys('secret'), log: createLog({ write() {} }), locale: 'en', timeZone: 'UTC', steps: {} },
      },
    );
    return { store, change: () => directory.modify(dnOf('jo'), { mail: ['elsewhere@example.org'] }) };
  }

  test('is not made when its notice cannot be saved', async (t) => {
    const modify = t.mock.fn();
    const { change } = await open(t, modify, { insert: () => Promise.reject(new Error('disk full')) });
    await assert.rejects(change(), /disk full/);
    assert.equal(modify.mock.callCount(), 0);
  });

  test('is told as uncertain when the directory does not answer', async (t) => {
    const { store, change } = await open(t, () => Promise.reject(new ServiceDownError('directory')));
    await assert.rejects(change(), ServiceDownError);
    const [{ outbox }] = await store.listDueOutbox('9999-01-01T00:00:00.000Z', 10);
    assert.match(outbox[0].mail.text, /may have been changed/);
  });
});
