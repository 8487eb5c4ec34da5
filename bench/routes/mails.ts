// A backlog of mails leaves for a local SMTP server, and someone asks for a password link in the middle of it.
import assert from 'node:assert/strict';
import { toQueuedMail } from '../../backend/mail/delivery.ts';
import { openStore } from '../../backend/store/open.ts';
import { aMail, aRequest, insertAll } from '../../backend/store/testing/fixtures.ts';
import { eventually } from '../../backend/testing/app.ts';
import { startSmtp } from '../../backend/testing/smtp.ts';
import { figure, printTable } from '../backend/report.ts';
import { listOf } from './inputs.ts';
import { attempt, megabytes, type Options } from './report.ts';
import { openEmbedded, startSite, type Site } from './site.ts';

type Smtp = Awaited<ReturnType<typeof startSmtp>>;

const patienceMs = 5 * 60_000;

async function fillOutbox(config: { dataDir?: string; mongodb?: { url: string } }, count: number): Promise<void> {
  const store = await openStore(config.mongodb, { dataDir: config.dataDir! });
  const requests = listOf(count, (index) => {
    const outbox = [toQueuedMail(aMail({ to: [`guest${index}@example.org`] }), new Date())];
    return aRequest({ status: 'finished', v: {}, outbox });
  });
  await insertAll(store, requests);
  await store.close();
}

async function waitForLink(site: Site, smtp: Smtp): Promise<{ ms: number; ahead: number }> {
  const [start, before] = [performance.now(), smtp.mails.length];
  const place = (): number => smtp.mails.findIndex(({ subject }) => subject === 'Your link');
  const [, ms] = await Promise.all([
    site.json({ method: 'PUT', path: '/api/comptes/new/forgotten', body: { login: 'e0' } }),
    eventually(() => place() >= 0 && performance.now() - start, 'the link has come', patienceMs),
  ]);
  return { ms: ms as number, ahead: place() - before };
}

/** `start` is when the server was started: it sends from then on. */
async function measure(site: Site, smtp: Smtp, count: number, start: number): Promise<string[]> {
  const { blockMs, peakBytes, result } = await site.watch(async () => {
    await eventually(() => smtp.mails.length >= count / 10, 'a tenth of the mails have come', patienceMs);
    const link = await waitForLink(site, smtp);
    await eventually(() => smtp.mails.length > count, 'every mail has come', patienceMs);
    return link;
  });
  const ms = performance.now() - start;
  assert.equal(new Set(smtp.mails.map(({ messageId }) => messageId)).size, count + 1, 'Each mail must come once.');
  const figures = [result.ms, result.ahead, blockMs].map((number) => figure(number));
  return [figure(ms / 1000, 1), ...figures, megabytes(peakBytes)];
}

export async function measureMails({ scale, newMongodb }: Options): Promise<void> {
  const count = Math.ceil(5000 * scale);
  const directory = await openEmbedded({ people: 10, staff: 5 });
  const header = [
    'Store',
    'All sent in (s)',
    'The link waits (ms)',
    'Mails that pass it',
    'Worst block (ms)',
    'Peak memory (MB)',
  ];
  const rows = [header];
  for (const newDatabase of newMongodb ? [undefined, newMongodb] : [undefined]) {
    const smtp = await startSmtp();
    const config = { ...directory.config(), mongodb: newDatabase?.(), mail: smtp.config };
    await fillOutbox(config, count);
    const [labels, start] = [[newDatabase ? 'MongoDB' : 'Embedded'], performance.now()];
    rows.push(
      await attempt(
        labels,
        header.length,
        () => startSite(config),
        (site) => measure(site, smtp, count, start),
      ),
    );
    await smtp.close();
  }
  printTable(`${figure(count)} mails to a local server`, rows);
}
