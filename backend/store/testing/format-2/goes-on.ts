import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BSON } from 'mongodb';
import { eventually } from '../../../testing/app.ts';
import { startCampus, temporaryFolder } from '../../../testing/campus.ts';
import { remy, steps, submission, wanda } from './site.ts';

const read = (name) => readFileSync(join(import.meta.dirname, name), 'utf8');
const { waiting, returned } = JSON.parse(read('answers.json'));
const as = 'cora';

export const format2Documents = (collection: 'sv' | 'parts') => BSON.EJSON.parse(read(`${collection}.json`));

/** Answers a data folder. */
export function copyOfFormat2() {
  const dataDir = temporaryFolder();
  cpSync(join(import.meta.dirname, 'data'), dataDir, { recursive: true });
  return dataDir;
}

export async function assertFormat2GoesOn(t, config) {
  const { call, mails, store } = await startCampus(t, { steps, ...config });
  const urlOf = ({ id }) => `/api/comptes/${id}/moderate`;
  const inbox = async (q) => (await call('GET', `/api/comptes?q=${q}`, { as })).body.map(({ id }) => id);

  assert.deepEqual((await call('PUT', '/api/comptes/new/guest', submission(wanda))).body, waiting);
  assert.deepEqual([await inbox(''), await inbox('wan'), await inbox('remy')], [[waiting.id], [waiting.id], []]);
  const filter = { 'v.papers.title': 'Visa', 'v.note': wanda.note };
  assert.equal((await store.listPending({ filter, limit: 9 })).length, 1);

  await eventually(async () => (await mails()).length === 3);
  assert.ok((await mails()).some(({ text }) => text.includes('A long note. The end.')));
  const { text } = (await mails()).find(({ to }) => to.includes(remy.mail));
  const [, link] = /\/correct\/(v1\.[\w-]+)/.exec(text);
  assert.equal((await call('PUT', `/api/comptes/${link}/correct`, { body: { sn: remy.sn } })).body.step, 'moderate');

  for (const [request, values] of [
    [waiting, wanda],
    [returned, remy],
  ]) {
    assert.deepEqual((await call('GET', urlOf(request), { as })).body.v, values);
    const { login } = (await call('PUT', urlOf(request), { as, body: values })).body;
    assert.equal((await call('GET', '/api/comptes', { as: `${login}:what ${values.givenName} chose` })).status, 200);
  }
  assert.deepEqual(await inbox(''), []);
}
