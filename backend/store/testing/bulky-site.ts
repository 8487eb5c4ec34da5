// What a site with large files must do on either store: read them only for the call that opens a request.
import assert from 'node:assert/strict';
import { test, type TestContext } from 'node:test';
import { actions } from '../../all-actions.ts';
import type { Config } from '../../config/config.ts';
import { eventually } from '../../testing/app.ts';
import { byDepartment, startCampus, temporaryFolder } from '../../testing/campus.ts';
import { updateRequest } from '../update.ts';
import { aPdf, aRequest, atSecond, inSeconds } from './fixtures.ts';

export interface MeteredStore {
  config: Pick<Config, 'mongodb'>;
  /** How many bytes the store has given so far, to all instances. */
  bytesRead(): Promise<number>;
}

const fileBytes = 1_000_000;
const file = { uiType: 'fileUpload', optional: true };
const attrs = {
  givenName: {},
  sn: {},
  mail: {},
  departmentNumber: {},
  pdf: { ...file, title: 'Passport' },
  papers: { title: 'Papers', optional: true, items: { properties: { title: {}, scan: file } } },
};
const guest = { initialStep: true, attrs, next: 'moderate', status_link: true };
const moderate = { attrs, acls: byDepartment, return_to: 'correct' };
const steps = { guest, moderate, correct: { attrs } };
const ada = { givenName: 'Ada', sn: 'Sample', mail: 'ada@example.org', departmentNumber: 'law' };
const withFiles = { ...ada, pdf: aPdf(fileBytes), papers: [{ title: 'Visa', scan: aPdf(fileBytes / 2) }] };

export function testBulkySite(emptyStore: (t: TestContext) => MeteredStore) {
  async function start(t: TestContext, more = {}) {
    const { config, bytesRead } = emptyStore(t);
    const shared = { ...config, dataDir: temporaryFolder(), steps };
    return {
      ...(await startCampus(t, { ...shared, ...more })),
      another: (other) => startCampus(t, { ...shared, ...other }),
      async readingNoFile<T>(what: string, work: () => Promise<T>): Promise<T> {
        const before = await bytesRead();
        const result = await work();
        const read = (await bytesRead()) - before;
        assert.ok(read < fileBytes / 2, `${what} read ${read} bytes`);
        return result;
      },
    };
  }

  test('45 requests with a PDF: the inbox, its search and its wait read none', async (t) => {
    const { store, call, readingNoFile } = await start(t);
    for (let n = 0; n < 45; n++) {
      await store.insert(aRequest({ v: { ...ada, pdf: withFiles.pdf }, modifyTimestamp: atSecond(n) }));
    }
    for (const query of ['', 'q=ada', `poll=${'0'.repeat(32)}`]) {
      const { body } = await readingNoFile(query, () => call('GET', `/api/comptes?${query}`, { as: 'lea' }));
      assert.equal(body.length, 45);
      assert.deepEqual(body[0].v, ada);
    }
  });

  test('a status page, a repeat, a refusal and a claim read no file; opening the request does', async (t) => {
    const { store, call, readingNoFile } = await start(t);
    const headers = { 'Idempotency-Key': 'once' };
    const { id, status_url } = (await call('PUT', '/api/comptes/new/guest', { body: withFiles, headers })).body;
    const url = `/api/comptes/${id}/moderate`;
    for (const [status, method, path, options] of [
      [200, 'GET', status_url],
      [409, 'PUT', '/api/comptes/new/guest', { body: ada, headers }],
      [401, 'GET', url],
      [403, 'GET', url, { as: 'sam' }],
      [403, 'GET', url, { as: 'max' }],
      [403, 'PUT', url, { as: 'max', body: {} }],
      [403, 'DELETE', url, { as: 'max' }],
      [404, 'GET', `/api/comptes/${id}/correct`],
    ]) {
      assert.equal((await readingNoFile(`${method} ${path}`, () => call(method, path, options))).status, status, path);
    }
    const { v } = await store.peek(id);
    await readingNoFile('a claim', () =>
      updateRequest(store, id, (one) => ({ ...one, claim: { token: 't', until: inSeconds(-1) } })),
    );
    assert.deepEqual((await store.peek(id)).v, v, 'the files were not written again');

    assert.deepEqual((await call('GET', url, { as: 'lea' })).body.v, withFiles);
    assert.equal((await call('POST', `${url}/return`, { as: 'lea', body: { comment: 'Blurred' } })).status, 200);
    assert.deepEqual((await store.get(id)).v.papers, withFiles.papers);
  });

  test('a reminder and an expiry tell of the files as the first mail does, and read none', async (t) => {
    const notifying = { ...moderate, notify: { added: 'moderation_needed.html' } };
    const site = await start(t, { steps: { ...steps, moderate: notifying } });
    const id = await site.ask('guest', withFiles);
    await updateRequest(site.store, id, (one) => ({ ...one, modifyTimestamp: inSeconds(-5 * 86_400) }));
    const mails = (count: number) => eventually(async () => (await site.mails()).length === count && site.mails());
    await mails(1);

    const expired = 'Subject: Expired\n\n{{v_display.pdf}}';
    const notify_applicant = { expired, to: () => 'desk@example.org' };
    const overdue = { ...steps, moderate: { ...moderate, remind_after_days: 3, notify_applicant } };
    await site.readingNoFile('a reminder', () => site.another({ steps: overdue }).then(() => mails(2)));
    for (const { text } of await mails(2))
      assert.match(text, /Passport\s+PDF file, 1 MB\s+Papers\s+Visa, PDF file, 500 kB/);

    await site.readingNoFile('an expiry', () => site.another({ steps: overdue, sv_ttl_days: 4 }).then(() => mails(3)));
    assert.equal((await mails(3))[0].text, 'PDF file, 1 MB');
  });

  test('a file that hides a value hides it from the inbox too', async (t) => {
    const hidesMail = { ...file, if: 'truthy', then: { merge_patch_parent_properties: { mail: { hidden: true } } } };
    const site = await start(t, {
      steps: { ...steps, moderate: { ...moderate, attrs: { ...attrs, pdf: hidesMail } } },
    });
    await site.store.insert(aRequest({ v: withFiles }));
    await site.store.insert(aRequest({ v: ada, modifyTimestamp: atSecond(1) }));
    const mailsIn = async (query: string) =>
      (await site.call('GET', `/api/comptes?${query}`, { as: 'lea' })).body.map(({ v }) => v.mail);
    assert.deepEqual(await site.readingNoFile('the inbox', () => mailsIn('')), [undefined, ada.mail]);
    assert.deepEqual(await mailsIn('q=example'), [ada.mail]);
  });

  test('a 7 MB file, then another at a step that makes the account and has a next one', async (t) => {
    const both = { ...attrs, pdf: { ...attrs.pdf, readOnly: true }, contract: file };
    const action_post = actions.chain([actions.genLogin, actions.createCompte]);
    const sign = { attrs: both, acls: byDepartment };
    const site = await start(t, { steps: { guest, moderate: { ...sign, action_post, next: 'sign' }, sign } });
    const [pdf, contract] = [aPdf(7e6, 'a'), aPdf(7e6, 'b')];
    const id = await site.ask('guest', { ...ada, pdf });
    const { status, body } = await site.call('PUT', `/api/comptes/${id}/moderate`, {
      as: 'lea',
      body: { ...ada, contract },
    });
    assert.deepEqual([status, body.login, body.step], [200, 'asample', 'sign']);
    const { v } = (await site.call('GET', `/api/comptes/${id}/sign`, { as: 'lea' })).body;
    assert.ok(v.pdf === pdf && v.contract === contract);
  });
}
