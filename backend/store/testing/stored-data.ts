// Data that a site already has must open in either store: our own format 1, and the requests of the original comptex.
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BSON, ObjectId, UUID } from 'mongodb';
import { converters } from '../../directory/converters.ts';
import { eventually, startApp } from '../../testing/app.ts';
import { central, startCampus, temporaryFolder } from '../../testing/campus.ts';
import { guest, steps, submission } from './format-1/site.ts';

const fixture = join(import.meta.dirname, 'format-1');
const read = (name) => readFileSync(join(fixture, name), 'utf8');
const { finished, returned, waiting, account } = JSON.parse(read('answers.json'));
const as = 'cora';

export const format1Documents = () => BSON.EJSON.parse(read('sv.json'));

/** The keys whose jobs read or change what is stored. */
export const lifeFeatures = {
  ldap: { attributes: { endDate: { name: 'shadowExpire', converter: converters.days } } },
  accounts: { filter: '(mail=*)', remind_before_days: 7, delete_after_days: 90 },
  audit: { acls: central, keep_days: 730 },
  retention: { requests_days: 36_500, comments_days: 1, given_up_mails_days: 1 },
  metrics: true,
};

/** Answers a data folder. */
export function copyOfFormat1() {
  const dataDir = temporaryFolder();
  cpSync(join(fixture, 'data'), dataDir, { recursive: true });
  return dataDir;
}

export async function assertFormat1GoesOn(t, config) {
  const { call, mails, close } = await startApp({ steps, ...config });
  t.after(close);
  const signsIn = async (login, givenName) =>
    (await call('GET', '/api/comptes', { as: `${login}:what ${givenName} chose` })).status === 200;
  const approve = ({ id }, body) => call('PUT', `/api/comptes/${id}/moderate`, { as, body });
  const inbox = async (q) => (await call('GET', `/api/comptes?q=${q}`, { as })).body.map(({ id }) => id);

  assert.ok(await signsIn(account, 'Finn'));
  assert.equal((await approve(finished, guest('Finn'))).body.decision.action, 'accepted');
  const repeat = (await call('PUT', '/api/comptes/new/guest', submission('Wanda'))).body;
  assert.deepEqual(repeat, waiting);
  assert.deepEqual([await inbox(''), await inbox('wan'), await inbox('remy')], [[waiting.id], [waiting.id], []]);
  const [, token] = /\/status\/(v1\.[\w-]+)/.exec(JSON.stringify(waiting));
  assert.match((await call('GET', `/status/${token}`)).body, /in progress/);

  // Two had left, and two were owed.
  await eventually(async () => (await mails()).length === 4);
  const { text } = (await mails()).find(({ to }) => to.includes('remy@example.org'));
  const [, link] = /\/correct\/(v1\.[\w-]+)/.exec(text);
  assert.equal((await call('PUT', `/api/comptes/${link}/correct`, { body: { sn: 'Born' } })).body.step, 'moderate');

  assert.ok(await signsIn((await approve(waiting, guest('Wanda'))).body.login, 'Wanda'));
  assert.ok(await signsIn((await approve(returned, guest('Remy'))).body.login, 'Remy'));
  assert.deepEqual(await inbox(''), []);
}

/** `add` puts a document in the site's store. */
export async function assertOriginalIsDecided(t, config, add) {
  const attrs = { ...steps.moderate.attrs, birthDay: { uiType: 'date' } };
  const moderate = { ...steps.moderate, attrs };
  const { call, store } = await startCampus(t, { ...config, steps: { ...steps, moderate } });
  const ids = [new ObjectId(), new UUID()];
  for (const _id of ids) {
    const v = { ...guest('Olga'), birthDay: new Date('1981-04-01'), userPassword: 'kept in clear' };
    const history = [{ when: new Date(0), step: { id: 'guest' } }];
    await add({ _id, step: 'moderate', v, history, modifyTimestamp: new Date(0) }, store);
  }
  const [first, second] = ids.map((id) => `/api/comptes/${id}/moderate`);
  assert.equal((await call('GET', '/api/comptes?q=olga', { as })).body.length, 2);
  const { v } = (await call('GET', first, { as })).body;
  assert.deepEqual(v, { ...guest('Olga'), birthDay: '1981-04-01' });

  const { login } = (await call('PUT', first, { as, body: v })).body;
  assert.equal((await call('GET', '/api/comptes', { as: `${login}:kept in clear` })).status, 200);
  assert.equal((await call('DELETE', second, { as })).status, 200);
  const ended = await Promise.all(ids.map((id) => store.get(String(id))));
  assert.deepEqual(
    ended.map(({ status, v, history }) => [status, v, history.length]),
    [
      ['finished', {}, 2],
      ['rejected', {}, 2],
    ],
  );
}
