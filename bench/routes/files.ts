// The inbox when each waiting request holds a large file, beside the same inbox without files.
import assert from 'node:assert/strict';
import { figure, median, printTable } from '../backend/report.ts';
import { ask, pdf } from './inputs.ts';
import { attempt, megabytes, type Options } from './report.ts';
import { openEmbedded, startSite, type Cost, type Site } from './site.ts';

const smallHeap = ['--max-old-space-size=512'];
const calls = 21;

/** The server that is measured has not received the files. */
async function startFilled(config: object, requests: number, contract?: string): Promise<Site> {
  const filler = await startSite(config, smallHeap);
  try {
    for (let count = 0; count < requests; count++) await ask(filler, { contract });
  } finally {
    await filler.stop();
  }
  return startSite(config, smallHeap);
}

async function measureInbox(site: Site, requests: number): Promise<Cost> {
  const runs = [];
  for (let call = 0; call < calls; call++) {
    const run = await site.watch(() => site.json<unknown[]>({ path: '/api/comptes?limit=1000', signedIn: true }));
    assert.equal(run.result.length, requests, 'The inbox must list every request.');
    runs.push(run);
  }
  return {
    blockMs: Math.max(...runs.map(({ blockMs }) => blockMs)),
    cpuMs: median(runs.map(({ cpuMs }) => cpuMs)),
    peakBytes: Math.max(...runs.map(({ peakBytes }) => peakBytes)),
  };
}

export async function measureFiles({ scale, newMongodb }: Options): Promise<void> {
  const requests = Math.ceil(200 * scale);
  const directory = await openEmbedded({ people: 10, staff: 5 });
  const header = ['Store', 'Each request has', 'Worst block (ms)', 'CPU (ms)', 'Peak memory (MB)'];
  const rows = [header];
  for (const newDatabase of newMongodb ? [undefined, newMongodb] : [undefined]) {
    for (const contract of [undefined, pdf(10_000)]) {
      const start = () => startFilled({ ...directory.config(), mongodb: newDatabase?.() }, requests, contract);
      const labels = [newDatabase ? 'MongoDB' : 'Embedded', contract ? 'A PDF of 10 MB' : 'No file'];
      const row = await attempt(labels, header.length, start, async (site) => {
        const { blockMs, cpuMs, peakBytes } = await measureInbox(site, requests);
        return [figure(blockMs), figure(cpuMs), megabytes(peakBytes)];
      });
      rows.push(row);
    }
  }
  printTable(`An inbox of ${requests} requests, with a heap of 512 MB`, rows);
}
