import assert from 'node:assert/strict';
import { test } from 'node:test';
import { preset } from '../../../elements/model/index.ts';
import { acl } from '../../acl/index.ts';
import { actions } from '../../all-actions.ts';
import { ServiceDownError } from '../../errors.ts';
import { byDepartment, createGate, startCampus, temporaryFolder } from '../../testing/campus.ts';
import { encoders } from './testing/files.ts';

const attrs = {
  givenName: preset.givenName,
  sn: preset.sn,
  departmentNumber: {
    title: 'Department',
    oneOf: [
      { const: 'law', title: 'Law' },
      { const: 'maths', title: 'Mathematics', merge_patch_parent_properties: { o: { title: 'Laboratory' } } },
    ],
  },
  lastDay: { title: 'Last day', uiType: 'date', optional: true },
  userPassword: { uiType: 'password', optional: true },
  employeeType: { hidden: true },
};
const person = (givenName, more) => ({ givenName, sn: 'Doe', departmentNumber: 'law', ...more });
const codes = (results) =>
  results.map(({ code, errors, repeated }) => errors?.[0].code ?? code ?? (repeated ? 'repeated' : 'ok'));

async function start(t, step = {}, config = {}) {
  const acls = [...byDepartment, acl.ldapGroup('central')];
  const made = [];
  const record = (_, { v }) => (made.push(v), { v });
  const action_post = actions.chain([step.before ?? ((_, { v }) => ({ v })), actions.createCompte, record]);
  const { before, ...options } = step;
  const site = await startCampus(t, {
    translations: { fr: { Department: 'Département', Law: 'Droit' } },
    steps: {
      many: { initialStep: true, allow_many: true, attrs, acls, action_post, ...options },
      one: { initialStep: true },
    },
    ...config,
  });
  const put = (body, query = '', as = 'cora') => site.call('PUT', `/api/comptes/new_many/many?${query}`, { body, as });
  async function post(body, query = '') {
    const headers = { Authorization: `Basic ${btoa('cora:cora-password')}` };
    const response = await fetch(`${site.url}/api/csv2json?${query}`, { method: 'POST', body, headers });
    return { status: response.status, body: await response.json() };
  }
  return { ...site, made, put, post, rows: async (...call) => (await put(...call)).body };
}

test('a file goes through both routes as it is: titles in any case and language, written dates', async (t) => {
  const site = await start(t);
  const text =
    'Invités\r\n\r\nPRENOM;Family name;département;last_day;Note\r\nClémentine;Cœur;droit;01/02/2030;00123\r\nJo;Doe;LAW;25/12/2030;\r\n';
  const { body } = await site.post(encoders['Windows-1252'](text));
  assert.deepEqual(body.fields, ['PRENOM', 'Family name', 'département', 'last_day', 'Note']);
  assert.deepEqual([body.lines[0].Note, body.lineNumbers, body.dateOrder], ['00123', [4, 5], 'dmy']);
  assert.deepEqual(
    (await site.rows(body.lines)).map(({ login }) => login),
    ['ccoeur', 'jdoe'],
  );
  const { givenName, sn, departmentNumber, lastDay } = site.made[0];
  assert.deepEqual([givenName, sn, departmentNumber, lastDay], ['Clémentine', 'Cœur', 'law', '2030-02-01']);
});

test("with a step, a file's answer tells which attrs its columns name", async (t) => {
  const site = await start(t);
  const form = new FormData();
  form.append('file', new Blob(['Year,2026,Term,2\nNom,sn,Laboratory,employeeType\nA,B,C,D\n']), 'list.csv');
  const { body } = await site.post(form, 'step=many');
  assert.deepEqual([body.headerLine, body.matches], [2, [null, 'sn', 'o', null]]);
  assert.deepEqual(
    body.attrs.map(({ name, secret }) => name + (secret ? '*' : '')),
    ['givenName', 'sn', 'departmentNumber', 'o', 'lastDay', 'userPassword*'],
  );
});

test('forced_headers names the columns by position, with or without a header in the file', async (t) => {
  const site = await start(t, { allow_many: { forced_headers: ['sn', 'givenName'] } });
  for (const file of ['Doe;Jo\n', 'Guests\nNom;Prénom\nDoe;Jo\n']) {
    assert.deepEqual((await site.post(file, 'step=many')).body.lines, [{ sn: 'Doe', givenName: 'Jo' }]);
  }
  const swapped = await site.post('Prénom;Nom\nJo;Doe\n', 'step=many');
  assert.deepEqual([swapped.status, swapped.body.code], [400, 'otherOrder']);
});

test('a ragged row refuses the file, unless the caller takes the problems apart', async (t) => {
  const site = await start(t);
  const file = 'a,b\n1,2\n3\n4,5\n';
  const refused = await site.post(file);
  assert.deepEqual([refused.status, refused.body.code], [400, 'raggedRow']);
  assert.match(refused.body.error, /^Line 3 has the wrong number of cells: 1 instead of 2/);
  const { body } = await site.post(file, 'partial');
  assert.deepEqual([body.lineNumbers, body.problems.map(({ line }) => line)], [[2, 4], [3]]);
});

test('one bad row stops no other, and each has its own cause', async (t) => {
  const before = (_, { v }) => {
    if (v.givenName === 'Refused') throw 'Not this one';
    if (v.givenName === 'Broken') throw new Error('secret cause');
    return { v };
  };
  const site = await start(t, { before });
  const rows = [
    person('Al'),
    person('', { lastDay: '01/02/2030' }),
    null,
    person('Refused'),
    person('Broken'),
    person('Bo', { departmentNumber: 'maths', o: 'Algebra' }),
    person('Cy', { employeeType: 'admin' }),
  ];
  const results = await site.rows(rows, '', 'lea');
  assert.deepEqual(codes(results), ['ok', 'required', 'notRow', 'refused', 'unexpected', 'outOfScope', 'ok']);
  assert.match(results[1].errors[1].message, /“01\/02\/2030” may be 1 February 2030 or 2 January 2030/);
  assert.doesNotMatch(JSON.stringify(results), /secret cause/);
  assert.ok(site.logs.some(({ errorId }) => errorId === results[4].errorId));
  assert.deepEqual(
    site.made.map(({ uid, employeeType }) => [uid, employeeType]),
    [
      ['adoe', undefined],
      ['cdoe', undefined],
    ],
  );
});

test('a dry run tells what would happen, shows no password, and makes nothing', async (t) => {
  const site = await start(t);
  const jo = person('Jo', { lastDay: '01/02/2030', userPassword: 'long-enough' });
  const rows = [jo, jo, person(''), person('Bo', { departmentNumber: 'Mathematics', o: 'Algebra' })];
  const results = await site.rows(rows, 'dry_run&date_order=mdy', 'lea');
  assert.deepEqual(codes(results), ['ok', 'repeated', 'required', 'outOfScope']);
  assert.deepEqual(results[0].v, person('Jo', { lastDay: '2030-01-02' }));
  assert.deepEqual(site.made, []);
  assert.deepEqual(codes(await site.rows(rows, 'date_order=mdy', 'lea')), codes(results));
  assert.equal(site.made.length, 1);
});

test('the same rows make no duplicate: in another order, spelling, with other common values, by a colleague, after a restart', async (t) => {
  const dataDir = temporaryFolder();
  const first = await start(t, {}, { dataDir });
  await first.rows([person('Al', { lastDay: '2030-01-01' }), person('Bo')], 'common=lastDay');
  await first.close();

  const site = await start(t, {}, { dataDir });
  const again = [
    { Nom: ' Doe', Prénom: 'Bo', Department: 'Law' },
    person('Al', { lastDay: '2031-01-01' }),
    person('Cy'),
  ];
  const results = await site.rows(again, 'common=lastDay&from=portal');
  assert.deepEqual(
    results.map(({ login, repeated }) => [login, repeated]),
    [
      ['bdoe', true],
      ['adoe', true],
      ['cdoe', undefined],
    ],
  );
  assert.equal(site.made.length, 1);
  assert.deepEqual(codes(await site.rows([person('Bo')], '', 'lea')), ['repeated']);
  assert.deepEqual(codes(await site.rows([person('Bo')], '', 'max')), ['outOfScope']);
  assert.equal((await site.rows([person('Bo')], 'again=2027'))[0].login, 'bdoe2');
});

test('a colleague who sends a row with other common values learns that it was sent, and no more', async (t) => {
  const site = await start(t);
  const common = 'common=departmentNumber&common=o';
  await site.rows([person('Al')], common, 'lea');
  const inMaths = person('Al', { departmentNumber: 'maths', o: 'Algebra' });
  const [{ $row, ...answer }] = await site.rows([inMaths], common, 'max');
  assert.deepEqual(
    [answer, Object.keys($row), $row.state],
    [{ success: true, repeated: true }, ['state', 'remarks'], 'sent'],
  );
  assert.deepEqual(await site.rows([person('Al')], common), [{ success: true, repeated: true, login: 'adoe' }]);
});

test('on a step open to anyone, rows are not shared between people who are signed in', async (t) => {
  const steps = { many: { initialStep: true, allow_many: true, attrs } };
  const site = await start(t, {}, { steps });
  const send = async (as) => codes(await site.rows([person('Al')], '', as));
  assert.deepEqual([await send('sam'), await send('sam'), await send('mia')].flat(), ['ok', 'repeated', 'ok']);
});

test('two imports of a row at once run its hooks once', async (t) => {
  const gate = createGate();
  const site = await start(t, { before: async (_, { v }) => (await gate.pass(), { v }) });
  const first = site.rows([person('Al')]);
  await gate.reached;
  const second = site.rows([person('Al')], '', 'lea');
  await site.call('GET', '/healthz');
  gate.open();
  assert.deepEqual([(await first)[0].login, (await second)[0].login, site.made.length], ['adoe', 'adoe', 1]);
});

test('after an outage that follows the making of an account, the next import takes that account up', async (t) => {
  let [isDown, tries] = [true, 0];
  const action_post = actions.chain([
    actions.createCompte,
    (_, { v }) => {
      tries++;
      if (isDown) throw new ServiceDownError('store');
      return { v };
    },
  ]);
  const site = await start(t, { action_post });
  const rows = [person('Al'), person('Bo')];
  assert.deepEqual([codes(await site.rows(rows)), tries], [['serviceDown', 'serviceDown'], 1]);
  isDown = false;
  assert.deepEqual(
    (await site.rows(rows)).map(({ login }) => login),
    ['adoe', 'bdoe'],
  );
});

test('a row with nothing of its own is refused', async (t) => {
  const site = await start(t, { attrs: { sn: { optional: true }, o: {} }, acls: [acl.ldapGroup('central')] });
  assert.deepEqual(codes(await site.rows([{ o: 'x', other: 'y' }], 'common=o')), ['emptyRow']);
});

test('what concerns the whole call is one refusal', async (t) => {
  const site = await start(t, {}, { limits: { importRows: 2 } });
  const status = async (call) => (await call).status;
  assert.equal(await status(site.call('PUT', '/api/comptes/new_many/many', { body: [] })), 401);
  assert.equal(await status(site.put([], '', 'sam')), 403);
  assert.equal(await status(site.call('PUT', '/api/comptes/new_many/one', { body: [{}] })), 403);
  assert.equal(await status(site.call('PUT', '/api/comptes/new_many/none', { body: [] })), 404);
  assert.equal(await status(site.put({})), 400);
  assert.equal(await status(site.put([], 'date_order=ymd')), 400);
  assert.equal(await status(site.post('a\n1\n2\n3\n')), 413);
  const headers = { 'Accept-Language': 'fr' };
  const tooMany = await site.call('PUT', '/api/comptes/new_many/many', { body: [{}, {}, {}], as: 'cora', headers });
  assert.deepEqual(
    [tooMany.status, tooMany.body.error],
    [413, 'Un import accepte au plus 2 lignes. Découpez le fichier.'],
  );
});
