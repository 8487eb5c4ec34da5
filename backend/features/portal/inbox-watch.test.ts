import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { createTexts } from '../../../elements/model/index.ts';
import { eventually } from '../../testing/app.ts';
import { watchInboxes } from './inbox-watch.ts';

function setUp() {
  const state = { count: 0, ticks: 0, reads: 0, isOver: false, isDown: false, versions: { law: 'a', maths: 'a' } };
  const wait = watchInboxes({
    async changeCount() {
      if (state.isDown) throw new Error('down');
      state.ticks++;
      return state.count;
    },
  });
  const inbox = (key, id) => ({
    key,
    owner: { user: { id }, texts: createTexts('en') },
    read: async () => (state.reads++, { version: state.versions[key] }),
  });
  return { state, waitOn: (key, seen = 'a', id = 'lea') => wait(inbox(key, id), { seen, isOver: () => state.isOver }) };
}

test('500 waiting inboxes read nothing while all is quiet, and share one read after a change', async () => {
  const { state, waitOn } = setUp();
  const law = Array.from({ length: 250 }, () => waitOn('law'));
  const maths = Array.from({ length: 250 }, () => waitOn('maths'));
  await eventually(() => state.ticks >= 502);
  assert.equal(state.reads, 500);

  state.versions.law = 'b';
  state.count++;
  assert.deepEqual(new Set(await Promise.all(law)), new Set([true]));
  state.isOver = true;
  assert.deepEqual(new Set(await Promise.all(maths)), new Set([false]));
  assert.equal(state.reads, 502);

  await sleep(50);
  const { ticks } = state;
  await sleep(1200);
  assert.equal(state.ticks, ticks, 'the watch stops with its last waiter');
});

test('one person watches 20 pages at most, and takes no room from the others', async () => {
  const { state, waitOn } = setUp();
  const pages = Array.from({ length: 21 }, (_, n) => `page ${n}`);
  for (const page of pages) state.versions[page] = 'a';
  const waits = pages.slice(1).map((page) => waitOn(page));
  await assert.rejects(waitOn(pages[0]), { status: 429, message: /20 pages/ });
  waits.push(waitOn(pages[1]), waitOn(pages[0], 'a', 'max'));
  await eventually(() => state.reads === 23);
  state.isOver = true;
  waits.push(waitOn(pages[0]));
  assert.deepEqual(new Set(await Promise.all(waits)), new Set([false]));
});

test('a change between two calls is not missed', async () => {
  assert.equal(await setUp().waitOn('law', 'older'), true);
});

test('an outage ends the waits, and a later one works', async () => {
  const { state, waitOn } = setUp();
  const first = waitOn('law');
  state.isDown = true;
  await assert.rejects(first, /down/);
  state.isDown = false;
  const second = waitOn('law');
  await eventually(() => state.reads === 2);
  Object.assign(state, { count: 1, versions: { law: 'b' } });
  assert.equal(await second, true);
});
