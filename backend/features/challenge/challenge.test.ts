import assert from 'node:assert/strict';
import { pbkdf2Sync } from 'node:crypto';
import { test } from 'node:test';
import fc from 'fast-check';
import { central } from '../../testing/campus.ts';
import { deriveKeys } from '../../keys.ts';
import { verify } from './altcha.ts';
import { outcomeOf, secret, startGuarded, stopClock } from './testing/site.ts';
import { easyHeader, headerOf } from './testing/solve.ts';

const refused = '403 challengeNeeded';
const payloadOf = (header) => JSON.parse(atob(header['Comptex-Challenge']));

test('a stranger is told of the challenge, and solves it with PBKDF2 alone, as the manual says', async (t) => {
  const { call, submit } = await startGuarded(t, { challenge: true });
  assert.equal((await call('GET', '/api/comptes/new/guest')).body.challenge, true);
  const { body: challenge, headers } = await call('GET', '/api/challenge/guest');
  assert.equal(headers.get('Cache-Control'), 'no-store');
  assert.equal(headers.get('Set-Cookie'), null);

  const { nonce, salt, cost, keyLength, keyPrefix } = challenge.parameters;
  const solution = { counter: -1, derivedKey: '' };
  while (!solution.derivedKey.startsWith(keyPrefix)) {
    assert.ok(++solution.counter < 2000, 'The work has a bound.');
    const password = Buffer.from(nonce + solution.counter.toString(16).padStart(8, '0'), 'hex');
    solution.derivedKey = pbkdf2Sync(password, Buffer.from(salt, 'hex'), cost, keyLength, 'sha256').toString('hex');
  }
  assert.equal(outcomeOf(await submit(headerOf({ challenge, solution }))), 200);
});

test('without a solution nothing runs, and the body is not even parsed', async (t) => {
  const { call, submit, ran } = await startGuarded(t, { challenge: true });
  assert.match((await submit()).body.error, /needs a check against automated requests/);
  assert.match((await submit({ 'Accept-Language': 'fr' })).body.error, /envois automatisés/);
  assert.equal(outcomeOf(await submit({ 'Idempotency-Key': 'key' })), refused);
  assert.equal(outcomeOf(await call('PUT', '/api/comptes/new/guest', { body: '{' })), refused);
  assert.deepEqual(ran, []);
});

test('someone who is signed in is not asked, nor is anyone at another step', async (t) => {
  const steps = { open: {}, closed: { challenge: true, acls: central } };
  const { call, submit } = await startGuarded(t, { challenge: true }, { steps });
  assert.equal((await call('GET', '/api/comptes/new/guest', { as: 'sam' })).body.challenge, undefined);
  assert.equal(outcomeOf(await submit({}, { as: 'sam' })), 200);
  assert.equal((await submit({}, { as: 'sam:wrong' })).status, 401);
  assert.equal((await call('GET', '/api/comptes/new/open')).body.challenge, undefined);
  assert.equal(outcomeOf(await submit({}, { path: 'new/open' })), 200);
  assert.equal(outcomeOf(await call('GET', '/api/challenge/open')), '404 noChallenge');
  assert.equal(outcomeOf(await submit({}, { path: 'new/closed' })), '401 signInNeeded');
});

test('a solution that is wrong, changed, or for another step or site is refused, and spends nothing', async (t) => {
  const { submit, solved, ran } = await startGuarded(t, { challenge: true }, { steps: { other: { challenge: true } } });
  const good = await solved();
  const { challenge, solution } = payloadOf(good);
  const withParameters = (changes) => ({ ...challenge, parameters: { ...challenge.parameters, ...changes } });
  const wrong = [
    await solved('other'),
    await easyHeader(`${secret}, elsewhere`, 'guest'),
    headerOf({ challenge }),
    headerOf({ challenge, solution: { ...solution, derivedKey: challenge.parameters.keyPrefix } }),
    headerOf({ challenge, solution: payloadOf(await solved()).solution }),
    headerOf({ challenge: { parameters: challenge.parameters }, solution }),
    ...[{ nonce: '00' }, { expiresAt: 4e9 }, { cost: 1e9, keySignature: undefined }].map((changes) =>
      headerOf({ challenge: withParameters(changes), solution }),
    ),
    headerOf({ challenge, solution, more: 'a'.repeat(2000) }),
    headerOf(null),
    { 'Comptex-Challenge': 'not base64!' },
  ];
  for (const header of wrong) {
    const answer = await submit(header);
    assert.equal(outcomeOf(answer), refused);
    assert.match(answer.body.error, /not valid for this form/);
  }
  assert.deepEqual(ran, []);
  assert.equal(outcomeOf(await submit(good)), 200);
});

test('any JSON in any place of a solution is a verdict, never a fault', async () => {
  const [keys, good] = [deriveKeys(secret), await easyHeader(secret, 'guest')];
  const signed = Object.keys(payloadOf(good).challenge.parameters).map((name) => `challenge.parameters.${name}`);
  const places = ['challenge', 'challenge.signature', 'challenge.parameters', 'solution', 'solution.derivedKey'];
  const property = fc.asyncProperty(fc.constantFrom(...places, ...signed), fc.jsonValue(), async (place, value) => {
    const [payload, names] = [payloadOf(good), place.split('.')];
    const parent = names.slice(0, -1).reduce((object, name) => object[name], payload);
    fc.pre(parent[names.at(-1)] !== value);
    parent[names.at(-1)] = value;
    assert.ok((await verify(keys, 'guest', Buffer.from(JSON.stringify(payload)).toString('base64'))).fault);
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test('a solution lasts 30 minutes, and stays spent until then', async (t) => {
  stopClock(t);
  const { submit, solved } = await startGuarded(t, { challenge: true });
  const [early, late, tooLate] = [await solved(), await solved(), await solved()];
  assert.equal(outcomeOf(await submit(early)), 200);
  t.mock.timers.tick(30 * 60_000);
  assert.match((await submit(early)).body.error, /used already/);
  assert.equal(outcomeOf(await submit(late)), 200);
  t.mock.timers.tick(1000);
  assert.match((await submit(tooLate)).body.error, /more than 30 minutes old/);
});

test('a refused submit spends its solution, however that is then written', async (t) => {
  const { submit, solved } = await startGuarded(t, { challenge: true });
  const header = await solved();
  assert.equal(outcomeOf(await submit(header, { sn: 'Taken' })), '400 invalid');
  const { challenge, solution } = payloadOf(header);
  assert.equal(outcomeOf(await submit(header)), refused);
  assert.equal(outcomeOf(await submit(headerOf({ solution: { ...solution, counter: 7 }, challenge }))), refused);
  assert.equal(outcomeOf(await submit(await solved())), 200);
});

test('a repeat gets the first answer, with the same solution or a new one, and another key gets nothing', async (t) => {
  const { submit, solved, waiting } = await startGuarded(t, { challenge: true });
  const [header, key] = [await solved(), { 'Idempotency-Key': 'one' }];
  const first = await submit({ ...header, ...key });
  assert.equal(first.status, 200);
  assert.deepEqual((await submit({ ...header, ...key })).body, first.body);
  assert.deepEqual((await submit({ ...(await solved()), ...key })).body, first.body);
  assert.equal(outcomeOf(await submit({ ...header, ...key }, { sn: 'Other' })), '409 keyReused');
  assert.equal(outcomeOf(await submit({ ...header, 'Idempotency-Key': 'two' })), refused);
  assert.equal(await waiting(), 1);
});

test('a request that waits at a step with a challenge needs one at its variants too', async (t) => {
  const steps = {
    confirm: { initialStep: false, challenge: true },
    'confirm:short': { initialStep: false },
    'confirm:kiosk': { challenge: false },
  };
  const { call, submit, solved } = await startGuarded(t, { next: 'confirm', nextBrowserStep: '{{id}}' }, { steps });
  const id = (await submit()).body.nextBrowserStep.url;
  const short = { path: `${id}/confirm:short` };
  assert.equal(outcomeOf(await submit({}, { path: `${id}/confirm` })), refused);
  assert.equal(outcomeOf(await submit({}, short)), refused);
  assert.equal(outcomeOf(await submit({}, { path: `${id}/confirm%3Ashort` })), refused);
  assert.equal(outcomeOf(await submit({}, { path: `${id}/confirm:unknown` })), '404 unknownStep');
  assert.equal((await call('GET', `/api/comptes/${short.path}`)).body.challenge, true);
  assert.equal((await call('GET', '/api/challenge/confirm:short')).status, 200);
  assert.equal(outcomeOf(await submit(await solved('confirm:short'), short)), 200);
  assert.equal(outcomeOf(await submit({}, { path: 'new/confirm:kiosk' })), 200);
});

test('a stranger cannot import, even with a solution, and is not offered to', async (t) => {
  const steps = { 'guest:many': { allow_many: true } };
  const { call, solved, ran } = await startGuarded(t, { challenge: true, allow_many: true }, { steps });
  const body = [{ sn: 'One' }, { sn: 'Two' }];
  for (const path of ['guest', 'guest?dry_run', 'guest:many', '%67uest']) {
    const answer = await call('PUT', `/api/comptes/new_many/${path}`, { body, headers: await solved() });
    assert.equal(outcomeOf(answer), '401 signInNeeded');
    assert.ok(answer.body.authenticate.url);
  }
  for (const path of ['/api/csv2json', '/api/csv2json?step=guest'])
    assert.equal(outcomeOf(await call('POST', path, { body: 'sn\nOne' })), '401 signInNeeded');
  assert.deepEqual(ran, []);
  assert.equal((await call('GET', '/api/comptes/new/guest')).body.step.allow_many, undefined);
  assert.equal((await call('GET', '/api/comptes/new/guest', { as: 'sam' })).body.step.allow_many, true);
  const rows = (await call('PUT', '/api/comptes/new_many/guest', { body, as: 'sam' })).body;
  assert.deepEqual(
    rows.map(({ success }) => success),
    [true, true],
  );
});
