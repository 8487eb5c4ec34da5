// Delivery on the embedded store and a real SMTP server, at a quick pace.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { pino } from 'pino';
import { openStore } from '../../store/open.ts';
import { aMail, aRequest, inSeconds, tempFolder } from '../../store/testing/fixtures.ts';
import { startSmtp } from '../../testing/smtp.ts';
import { deriveKeys } from '../../keys.ts';
import { toQueuedMail, startDelivery } from '../delivery.ts';
import { openTransport } from '../open.ts';

export const keys = deriveKeys('a secret');
const quick = { graceMs: 2000, pollMs: 10, firstOutageMs: 10, longestOutageMs: 50, firstRetryMs: 10 };

export async function until(condition) {
  const deadline = Date.now() + 60_000;
  while (!(await condition())) {
    assert.ok(Date.now() < deadline, `Never true: ${condition}`);
    await sleep(10);
  }
}

export const times = (count, make) => Promise.all(Array.from({ length: count }, (_, n) => make(n)));

export async function setUp(t, smtpOptions = {}, transportOptions = {}) {
  const dataDir = tempFolder();
  const smtp = await startSmtp(smtpOptions);
  const store = await openStore(undefined, { dataDir });
  const transport = await openTransport(
    { ...smtp.config, transport: { ...smtp.config.transport, ...transportOptions } },
    { dataDir },
  );
  const lines = [];
  const log = pino({}, { write: (line) => lines.push(JSON.parse(line)) });
  const deliveries = [];
  t.after(async () => {
    for (const part of [...deliveries, transport, store, smtp]) await part.close();
  });
  const nothingDueIn = (seconds) => until(async () => !(await store.listDueOutbox(inSeconds(seconds), 1)).length);
  return {
    smtp,
    store,
    transport,
    lines,
    start(timings = {}, parts = {}) {
      deliveries.push(startDelivery({ store, transport, keys, log, timings: { ...quick, ...timings }, ...parts }));
      return deliveries.at(-1);
    },
    async add(...entries) {
      const request = aRequest({
        outbox: entries.map((entry) => ({ ...toQueuedMail(aMail(), new Date()), ...entry })),
      });
      await store.insert(request);
      return request.id;
    },
    outbox: async (id) => (await store.get(id)).outbox,
    /** What is put off, such as a digest, may still wait. */
    nothingDue: () => nothingDueIn(60),
    settled: () => nothingDueIn(1e6),
  };
}

/** A transport that holds each mail until `release` is called. */
export function holding(transport) {
  const held = { count: 0, release: () => {} };
  const released = new Promise((resolve) => (held.release = resolve));
  held.transport = { ...transport, send: (mail) => (held.count++, released.then(() => transport.send(mail))) };
  return held;
}

/** An SMTP server's refusal. */
export const reply = (responseCode, text = 'No') => Object.assign(new Error(text), { responseCode });
