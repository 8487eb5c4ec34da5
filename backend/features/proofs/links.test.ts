import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { actions_pre } from '../../all-actions-pre.ts';
import { actions } from '../../all-actions.ts';
import { ServiceDownError } from '../../errors.ts';
import { eventually } from '../../testing/app.ts';
import { createGate, temporaryFolder } from '../../testing/campus.ts';
import { startSmtp } from '../../testing/smtp.ts';
import { apiPath, startProofSite, template } from './testing/site.ts';

const outcome = ({ status, body }) => [status, body.code];

/** `start` mails a link to the initial step `enter`, whose action is the test's. */
async function withLinkTo(t, action_post, options = {}, config = {}) {
  const site = await startProofSite(t, {
    ...config,
    steps: {
      start: {
        initialStep: true,
        attrs: { mail: {}, pin: { uiType: 'password' } },
        action_post: actions.sendValidationEmail(template, { step: 'enter', ...options }),
      },
      enter: {
        initialStep: true,
        action_pre: actions_pre.requireLink,
        attrs: { mail: { readOnly: true }, pin: { readOnly: true }, note: { optional: true, maxlength: 3 } },
        action_post,
      },
    },
  });
  await site.send('/start', { mail: 'gus@example.org', pin: '1234' });
  return { site, link: (await site.nextMail()).link };
}

test('a scanner sends HEAD then GET, and the link still works, once', async (t) => {
  const site = await startProofSite(t);
  const asked = await site.send('/ask', { mail: 'gus@example.org' });
  assert.deepEqual(asked.body, { step: 'confirm', success: true });
  const { link, to, text } = await site.nextMail();
  assert.deepEqual(to, ['gus@example.org']);
  assert.match(text, /until .*\d{4}/);

  for (let round = 0; round < 12; round++) {
    for (const path of [link, apiPath(link)]) {
      for (const method of ['HEAD', 'GET']) assert.equal((await site.call(method, path)).status, 200);
    }
  }
  assert.equal((await site.pending())[0].step, 'confirm');
  assert.equal((await site.send(link)).body.step, 'moderate');
  assert.equal((await site.send(link)).status, 409);
});

test('the id alone, a cut link, and the token of another request or step open nothing', async (t) => {
  const site = await startProofSite(t);
  await site.send('/ask', { mail: 'gus@example.org' });
  const mine = (await site.nextMail()).link;
  await site.send('/ask', { mail: 'other@example.org' });
  const [theirPage] = (await site.nextMail()).link.split('?');
  const [, myQuery] = mine.split('?');

  for (const [page, code] of [
    [theirPage, 'linkNeeded'],
    [mine.slice(0, -1), 'linkNeeded'],
    [`${theirPage}?${myQuery}`, 'linkInvalid'],
    [`/reset?${myQuery}`, 'linkInvalid'],
  ]) {
    assert.deepEqual(outcome(await site.open(page)), [403, code], page);
    assert.deepEqual(outcome(await site.send(page)), [403, code], page);
  }
  assert.equal((await site.send(mine)).status, 200);
});

test('a link to an initial step brings the values, but no password, and is spent with no hook for it', async (t) => {
  const { site, link } = await withLinkTo(t, undefined);
  assert.deepEqual((await site.open(link)).body.v, { mail: 'gus@example.org' });
  assert.equal((await site.send(link)).status, 200);
  assert.deepEqual(outcome(await site.open(link)), [403, 'linkInvalid']);
  const french = await site.call('PUT', apiPath(link), { body: {}, headers: { 'Accept-Language': 'fr' } });
  assert.match(french.body.error, /Ce lien a expiré ou a déjà servi/);
});

test('of many submits at once on two instances, the hooks run for one', async (t) => {
  let runs = 0;
  const count = (_req, { v }) => (runs++, { v });
  const shared = { dataDir: temporaryFolder() };
  const { site, link } = await withLinkTo(t, count, {}, shared);
  const { site: other } = await withLinkTo(t, count, {}, shared);
  const answers = await Promise.all(Array.from({ length: 8 }, (_, i) => (i % 2 ? site : other).send(link)));
  assert.deepEqual(answers.map(({ status }) => status).sort(), [200, ...Array(7).fill(403)]);
  assert.equal(runs, 1);
});

test('a double click gets the first answer twice', async (t) => {
  const gate = createGate();
  const { site, link } = await withLinkTo(t, async (_req, { v }) => (await gate.pass(), { v }));
  const click = () => site.send(link, {}, { headers: { 'Idempotency-Key': 'one' } });
  const first = click();
  await gate.reached;
  const second = click();
  gate.open();
  assert.deepEqual([(await first).status, (await second).status, (await click()).status], [200, 200, 200]);
});

test('ten refusals by the hooks end a link; wrong values and outages cost nothing', async (t) => {
  let thrown: unknown = new ServiceDownError('directory');
  const { site, link } = await withLinkTo(t, () => Promise.reject(thrown));
  for (let i = 0; i < 11; i++) {
    assert.equal((await site.send(link)).status, 503);
    assert.equal((await site.send(link, { note: 'too long' })).status, 400);
  }
  thrown = 'No.';
  for (let i = 0; i < 10; i++) assert.equal((await site.send(link)).body.error, 'No.');
  assert.deepEqual(outcome(await site.send(link)), [403, 'linkInvalid']);
});

test('a link expires', async (t) => {
  const { site, link } = await withLinkTo(t, undefined, { minutes: 0.01 });
  await eventually(async () => (await site.open(link)).body.code === 'linkInvalid');
});

test('neither the store nor the log holds a token, a code or whom it is for', async (t) => {
  const issue = async (req, sv) => {
    const link = await req.proofs.issue({ ...sv, v: { sn: 'Hiddenname' } }, { step: 'reset', to: '+33199001234' });
    const code = await req.proofs.issue(sv, { step: 'confirmCode', to: '+33199001234', code: true });
    return { v: sv.v, response: { ...link, ...code } };
  };
  const site = await startProofSite(t, { steps: { text: { initialStep: true, action_post: issue } } });
  const { link, code } = (await site.send('/text')).body;
  assert.equal((await site.open(link)).status, 200);

  const files = readdirSync(site.dataDir, { withFileTypes: true }).filter((entry) => entry.isFile());
  const kept = files.map(({ name }) => readFileSync(join(site.dataDir, name), 'latin1')) + JSON.stringify(site.logs);
  assert.match(kept, /proof:/);
  for (const secret of [link.split('=')[1], code, 'Hiddenname', '33199001234']) assert.ok(!kept.includes(secret));
});

test('one mailbox gets five mails an hour, however its address is written', async (t) => {
  const site = await startProofSite(t);
  const statuses = [];
  for (const name of ['gus', 'Gus', 'gus+1', 'GUS+2', 'gus', 'gus+3', 'ida']) {
    statuses.push((await site.send('/ask', { mail: `${name}@example.org` })).status);
  }
  assert.deepEqual(statuses, [200, 200, 200, 200, 200, 429, 200]);
  assert.equal((await site.allMails()).length, 6);
  assert.equal((await site.pending()).length, 6);
  assert.equal((await site.send('/askCode', { mail: 'gus@example.org' })).status, 200);
});

test('without an address, the field says so and no request waits', async (t) => {
  const site = await startProofSite(t);
  const { body } = await site.send('/ask');
  assert.deepEqual([body.attrName, body.code], ['mail', 'addressNeeded']);
  assert.deepEqual(await site.pending(), []);
});

test('a code confirms its own request, typed with spaces or not, and is not kept', async (t) => {
  const site = await startProofSite(t);
  const page = (await site.send('/askCode', { mail: 'gus@example.org' })).body.nextBrowserStep.url;
  const { code } = await site.nextMail();
  const otherPage = (await site.send('/askCode', { mail: 'ida@example.org' })).body.nextBrowserStep.url;

  const { body } = await site.send(otherPage, { code });
  assert.deepEqual([body.attrName, body.code], ['code', 'codeInvalid']);
  const { id } = (await site.send(page, { code: `${code.slice(0, 4)} ${code.slice(4)}` })).body;
  const { step, v } = await site.store.get(id);
  assert.deepEqual([step, v.mail, v.code], ['moderate', 'gus@example.org', undefined]);
});

test('after five wrong codes, the right one is refused too', async (t) => {
  const site = await startProofSite(t);
  const page = (await site.send('/askCode', { mail: 'gus@example.org' })).body.nextBrowserStep.url;
  const { code } = await site.nextMail();
  for (let i = 0; i < 5; i++) assert.deepEqual(outcome(await site.send(page, { code: `${i}` })), [400, 'codeInvalid']);
  assert.deepEqual(outcome(await site.send(page, { code })), [429, 'tooManyCodes']);
});

test('wrong options and templates stop the start', async (t) => {
  assert.throws(() => actions.sendValidationEmail(template), /sendValidationEmail: .*step/s);
  assert.throws(() => actions.sendPasswordLink(template, { step: 'a', minute: 5 }), /minute/);
  assert.throws(() => actions.forgottenPassword(template, { step: 'a', code: true, minutes: 61 }), /60/);
  assert.throws(() => actions.sendValidationEmail({ step: 'a' }), /expects a template/);
  const action_post = actions.sendValidationEmail('missing.html', { step: 'confirm' });
  await assert.rejects(startProofSite(t, { steps: { x: { initialStep: true, action_post } } }), /missing\.html/);
});

test('a mail that waits for its server does not hold its link in clear', async (t) => {
  const smtp = await startSmtp();
  await smtp.close();
  const site = await startProofSite(t, { mail: smtp.config });
  await site.send('/ask', { mail: 'gus@example.org' });
  await site.send('/forgot', { login: 'sam' });
  const owing = await site.store.listDueOutbox('9999-01-01T00:00:00.000Z', 10);
  assert.equal(owing.length, 2);
  assert.doesNotMatch(JSON.stringify(owing), /[0-9a-f]{48}/);

  const restarted = await startSmtp({ port: smtp.port });
  t.after(restarted.close);
  const { text } = await restarted.waitForMail(({ to }) => to.includes('gus@example.org'));
  assert.equal((await site.send(/http\S+/.exec(text)[0])).status, 200);
});

test('a used or expired link offers the step where a new one is asked for, or says whom to ask', async (t) => {
  for (const [options, path] of [
    [{}, '/start'],
    [{ minutes: 0.001 }, '/start'],
    [{ renewAt: 'forgot' }, '/forgot'],
    [{ renewAt: false }, undefined],
  ]) {
    const { site, link } = await withLinkTo(t, undefined, options);
    await site.send(link);
    await eventually(async () => (await site.open(link)).status === 403);
    const { error, renewUrl } = (await site.open(link)).body;
    assert.equal(renewUrl, path && site.url + path);
    assert.equal(/ask whoever sent it/.test(error), !path);
  }
});
