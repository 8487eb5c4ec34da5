// Random lives of a request, on the embedded store and directory, against a model. Faults strike at the two ports.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as settle } from 'node:timers/promises';
import fc from 'fast-check';
import { createTexts } from '../../elements/model/index.ts';
import { actions } from '../../backend/all-actions.ts';
import { openPeople } from '../../backend/directory/open.ts';
import { createPeople } from '../../backend/directory/site-people.ts';
import { ComptexError, ServiceDownError } from '../../backend/errors.ts';
import { createLog } from '../../backend/log.ts';
import { createComposer } from '../../backend/mail/compose.ts';
import { openStore } from '../../backend/store/open.ts';
import { createGate, temporaryFolder } from '../../backend/testing/campus.ts';
import { createAttempt } from '../../backend/workflow/attempt.ts';
import { deriveKeys } from '../../backend/keys.ts';
import { reject, submit } from '../../backend/workflow/lifecycle.ts';
import { prepareSteps } from '../../backend/workflow/site.ts';
import { RequestModel } from './testing/model.ts';

const attrs = { sn: {}, mail: {}, roomNumber: { optional: true } };
const mail = (subject) => `Subject: ${subject}\n\nHello`;
const everything = {
  v_to_moderators_ldap_filter: () => '(uid=cora)',
  loggedUser_to_ldap_filter: () => true,
  loggedUser_to_mongo_filter: () => true,
};
const steps = {
  guest: { initialStep: true, attrs, action_post: actions.sendMail(mail('submitted')), next: 'moderate' },
  moderate: {
    attrs,
    acls: [everything],
    action_post: actions.chain([actions.genLogin, actions.createCompte, actions.sendMail(mail('accepted'))]),
    notify_applicant: { rejected: mail('rejected') },
  },
};
const texts = createTexts('en');
const caller = {
  user: { id: 'cora', dn: 'uid=cora,ou=people,dc=example,dc=org' },
  query: {},
  header: () => undefined,
  texts,
};

async function openSite(t) {
  const folder = temporaryFolder();
  const places = { dataDir: folder, configDir: folder };
  const [store, people] = await Promise.all([openStore(undefined, places), openPeople(undefined, places)]);
  t.after(() => Promise.all([store.close(), people.directory.close()]));
  await people.create({ uid: 'cora', sn: 'Example' });
  const mainUrl = 'https://accounts.example.org';
  return {
    ...{ store, people, mainUrl, locale: 'en', timeZone: 'UTC', shared: {}, steps: prepareSteps(steps, {}) },
    composer: createComposer(undefined, { configDir: folder, mainUrl, title: 'Accounts' }),
    // Nothing is sent, so the outbox shows every mail that was ever owed.
    delivery: { wake() {} },
    addressAttrs: ['mail'],
    keys: deriveKeys('a secret'),
    log: createLog({ write() {} }),
  };
}

/** The site as one call sees it. Its fault strikes once, after the write that it names. */
function withFault(site, fault, gate) {
  const { store, people } = site;
  let left = fault;
  const watched = (service, write, pointOf) =>
    async function (...given) {
      const result = await write(...given);
      if (result === false || !left || left.after !== pointOf(...given)) return result;
      left = undefined;
      if (fault.kind === 'lostAnswer') throw new ServiceDownError(service);
      return gate.pass().then(() => result);
    };
  const stored = (write) => watched('store', write, ({ claim }) => (claim ? 'claim' : 'save'));
  const written = (write) => watched('directory', write, () => 'account');
  const { add, modify } = people.directory;
  return {
    ...site,
    store: { ...store, insert: stored(store.insert), replace: stored(store.replace) },
    people: createPeople({ ...people.directory, add: written(add), modify: written(modify) }, {}),
  };
}

function statusOf(error) {
  if (error instanceof ServiceDownError) return 503;
  if (error instanceof ComptexError) return error.status;
  throw error;
}

async function live(site, sn, events, letClaimsRunOut, seen) {
  const model = new RequestModel();
  const values = { sn, mail: `${sn}@example.org` };
  const id = createAttempt(site, caller, { stepName: 'guest' }, values, sn).requestId;
  const waiting = { stepName: 'moderate', id };
  const stalled = [];
  const wait = () => (letClaimsRunOut(), model.claimsRunOut());

  function send({ action, key, number, fault }, gate) {
    const faulty = withFault(site, fault, gate);
    if (action === 'reject') return reject(faulty, caller, waiting);
    if (action === 'submit')
      return submit(faulty, caller, { stepName: 'guest' }, { body: values, idempotencyKey: key });
    return submit(faulty, caller, waiting, { body: { ...values, roomNumber: `${number}` }, idempotencyKey: key });
  }

  async function start({ action, tab, fault }, index) {
    // A browser tab repeats its key and its values. A program may send no key.
    const key = { submit: sn, approve: tab && `tab ${tab}` }[action];
    const call = { action, key, fault, number: tab ?? 100 + index };
    if (model.isRunning(call)) wait();
    const gate = createGate();
    const answer = send(call, gate).then(() => 200, statusOf);
    const outcome = await Promise.race([answer, gate.reached.then(() => 'hangs')]);
    assert.equal(outcome, model.call(call));
    if (outcome === 'hangs' && fault.kind === 'stall') stalled.push({ call, gate, answer });
    seen.add(`${action} ${outcome}`);
  }

  async function wake({ call, gate, answer }) {
    wait();
    gate.open();
    assert.equal(await answer, model.wake(call));
    seen.add(`woken ${call.action} ${await answer}`);
  }

  async function compare() {
    // A release that follows an outage is not awaited by its call.
    await settle();
    const { history = [], outbox = [] } = (await site.store.get(id)) ?? {};
    const { people: accounts } = await site.people.search(`(sn=${sn})`, ['roomNumber']);
    assert.deepEqual(
      [
        history.map(({ action }) => action),
        outbox.map((owed) => owed.mail.subject),
        accounts.map(({ v }) => v.roomNumber),
      ],
      [model.history, model.history, model.account ? [`${model.account}`] : []],
    );
  }

  // Whatever happened, people who try again get to a decision, and no late caller undoes it.
  const ending = ['wait', { action: 'submit' }, { action: 'approve' }];
  for (const [index, event] of [...events, ...ending, ...events.map(() => 'wake')].entries()) {
    if (event === 'wait') wait();
    else if (event !== 'wake') await start(event, index);
    else if (stalled.length > 0) await wake(stalled.shift());
    else continue;
    await compare();
  }
  assert.equal(model.history.length, 2);
}

const fault = fc.record({
  after: fc.constantFrom('claim', 'account', 'save'),
  kind: fc.constantFrom('crash', 'stall', 'lostAnswer'),
});
const call = (...names) =>
  fc.record({
    action: fc.constantFrom(...names),
    tab: fc.constantFrom(undefined, 1, 2),
    fault: fc.option(fault, { nil: undefined, freq: 5 }),
  });
const event = fc.oneof(
  { arbitrary: call('submit', 'approve', 'reject'), weight: 2 },
  { arbitrary: call('approve'), weight: 1 },
  { arbitrary: fc.constantFrom('wait', 'wake'), weight: 2 },
);
const life = fc.tuple(call('submit'), fc.array(event, { minLength: 3, maxLength: 12 })).map((parts) => parts.flat());

test('any sequence of submits, decisions, crashes, stalls and repeats does what the model says', async (t) => {
  const site = await openSite(t);
  // Renewals never run: every holder that is not answered is dead or frozen.
  t.mock.timers.enable({ apis: ['Date'], now: Date.now() });
  t.mock.method(globalThis, 'setInterval', () => ({ unref() {} }));
  const seen = new Set();
  let lives = 0;
  const letClaimsRunOut = () => t.mock.timers.tick(31_000);
  await fc.assert(
    fc.asyncProperty(life, (events) => live(site, `person${lives++}`, events, letClaimsRunOut, seen)),
    { seed: 6, numRuns: 200 },
  );
  for (const action of ['submit', 'approve', 'reject']) {
    for (const outcome of [200, 503, 'hangs']) assert.ok(seen.has(`${action} ${outcome}`), `${action} ${outcome}`);
  }
  for (const status of [200, 409]) assert.ok(seen.has(`woken approve ${status}`), `woken approve ${status}`);
});
