import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { actions_pre } from '../all-actions-pre.ts';
import { dnOf } from '../directory/testing/sites.ts';
import { byDepartment } from '../testing/campus.ts';
import { actions } from '../all-actions.ts';
import { member, startSite } from './testing/site.ts';

const attrs = {
  departmentNumber: { readOnly: true },
  title: { optional: true },
  roomNumber: { optional: true },
  mobile: { optional: true },
};
const own = { initialStep: true, action_pre: actions_pre.getExistingUser, attrs, action_post: actions.modifyAccount };
const steps = {
  own,
  manage: { ...own, acls: byDepartment, search_filter: '(!(employeeType=protected))' },
  rename: { ...own, attrs: { uid: {}, title: {} } },
  typed: { ...own, action_pre: undefined, attrs: { uid: {}, title: {} } },
  ask: { ...own, action_post: undefined, next: 'approve' },
  approve: { ...own, initialStep: false, acls: byDepartment },
  close: { ...own, acls: byDepartment, action_post: actions.expireAccount },
};

const shadow = { objectClass: ['inetOrgPerson', 'shadowAccount'] };
const ldif = [
  member('sam', 'law', { title: 'Student' }),
  member('kim', 'law', { title: 'Reader', roomNumber: 'A1', mobile: '0600000000' }),
  member('mia', 'maths', { title: 'Fellow' }),
  member('dean', 'law', { employeeType: 'protected' }),
  member('old', 'law', { ...shadow, shadowExpire: '10957' }),
  member('gone', 'law'),
].join('');

for (const adapter of ['embedded', 'slapd']) {
  describe(`existing accounts: ${adapter}`, () => {
    let site;
    before(async () => (site = await startSite(adapter, ldif, steps)));
    after(() => site.close());
    const get = (path, as) => site.call('GET', `/api/comptes/${path}`, { as });
    const put = (path, as, body) => site.call('PUT', `/api/comptes/${path}`, { as, body });

    test('someone edits their own account, whatever the body names', async () => {
      assert.equal((await get('new/own')).status, 401);
      assert.deepEqual((await get('new/own?uid=SAM', 'sam')).body.v, { departmentNumber: 'law', title: 'Student' });
      const forged = { uid: 'mia', various: { account: { login: 'mia' } }, departmentNumber: 'maths' };
      const { body } = await put('new/own', 'sam', { ...forged, title: 'Student', roomNumber: 'C3' });
      assert.deepEqual([body.login, body.changed], ['sam', ['roomNumber']]);
      assert.deepEqual(await site.valuesOf('sam', 'roomNumber', 'departmentNumber'), {
        roomNumber: 'C3',
        departmentNumber: 'law',
      });
      assert.deepEqual(await site.valuesOf('mia', 'roomNumber'), {});
    });

    test('a picked account opens only within the ACLs and the search filter', async () => {
      assert.equal((await get('new/manage?uid=sam', 'lea')).body.v.title, 'Student');
      for (const [path, as] of [
        ['new/own?uid=mia', 'sam'],
        ['new/own?uid=sam', 'lea'],
        ['new/manage?uid=sam', 'sam'],
        ['new/manage?uid=mia', 'lea'],
        ['new/manage?uid=dean', 'lea'],
        ['new/manage?uid=s*', 'lea'],
      ]) {
        assert.equal((await get(path, as)).status, 403, `${path} as ${as}`);
        assert.equal((await put(path, as, { title: 'Changed' })).status, 403, `${path} as ${as}`);
      }
      const errorFor = async (uid) => (await get(`new/manage?uid=${uid}`, 'lea')).body.error.replace(uid, '');
      assert.equal(await errorFor('mia'), await errorFor('nobody'));
      assert.deepEqual((await put('new/manage?uid=mia', 'max', { title: 'Professor' })).body.changed, ['title']);
    });

    test('a typed login is never written to', async () => {
      const renamed = await put('new/rename', 'sam', { uid: 'dean', title: 'Changed' });
      assert.deepEqual([renamed.status, renamed.body.attrName], [400, 'uid']);
      assert.equal((await put('new/typed', 'sam', { uid: 'dean', title: 'Changed' })).status, 500);
      assert.match(JSON.stringify(site.logs), /steps.typed: actions.modifyAccount has no account to change/);
      assert.deepEqual(await site.valuesOf('dean', 'title'), {});
    });

    test('a moderated edit writes what was asked, and keeps what has changed meanwhile', async () => {
      const { id } = (await put('new/ask', 'kim', { title: 'Lecturer', roomNumber: 'A1', mobile: '' })).body;
      await site.people.update('kim', { roomNumber: 'Z9' });
      const { v } = (await get(`${id}/approve?uid=sam`, 'lea')).body;
      assert.equal(v.title, 'Lecturer');
      const { body } = await put(`${id}/approve?uid=sam`, 'lea', { title: v.title, roomNumber: v.roomNumber });
      assert.equal(body.login, 'kim');
      assert.deepEqual(await site.valuesOf('kim', 'title', 'roomNumber', 'mobile'), {
        title: 'Lecturer',
        roomNumber: 'Z9',
      });
    });

    test('an account that was deleted while its request waited is not made again', async () => {
      const { id } = (await put('new/ask', 'gone', { title: 'Late' })).body;
      await site.people.directory.remove(dnOf('gone'));
      const { status, body } = await put(`${id}/approve`, 'lea', { title: 'Late' });
      assert.deepEqual([status, body.error], [400, 'The account gone no longer exists.']);
    });

    test('expireAccount ends an account today, writes nothing else, and extends none', async () => {
      const days = [new Date().toJSON().slice(0, 10)];
      await put('new/close?uid=sam', 'lea', { title: 'Ignored' });
      days.push(new Date().toJSON().slice(0, 10));
      const { endDate, title } = await site.valuesOf('sam', 'endDate', 'title');
      assert.ok(days.includes(endDate), endDate);
      assert.equal(title, 'Student');
      assert.equal((await put('new/close?uid=old', 'lea', {})).body.endDate, '2000-01-01');
      assert.deepEqual(await site.valuesOf('old', 'endDate'), { endDate: '2000-01-01' });
    });
  });
}
