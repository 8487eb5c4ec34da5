// Measures the inbox of a site that upgrades with 200 requests of 10 MB each, beside one whose requests have no file.
// node --max-old-space-size=512 --import tsx backend/store/testing/large-files.ts [mongodb]
import { rmSync } from 'node:fs';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { startApp } from '../../testing/app.ts';
import { byDepartment, onCampus } from '../../testing/campus.ts';
import { startMongod, withClient } from '../../testing/mongod.ts';
import type { StoredRequest } from '../store.ts';
import { aPdf, aRequest, atSecond, tempFolder } from './fixtures.ts';
import { format1Document, writeFormat1File } from './old-data.ts';

const attrs = { sn: {}, departmentNumber: {}, pdf: { uiType: 'fileUpload', optional: true } };
const steps = { moderate: { attrs, acls: byDepartment } };
const mongod = process.argv[2] === 'mongodb' ? await startMongod(['--wiredTigerCacheSizeGB', '1']) : undefined;

async function storeInFormat1(name: string, requests: StoredRequest[]) {
  const dataDir = tempFolder();
  if (!mongod) return writeFormat1File(dataDir, requests).then(() => ({ dataDir }));
  const url = `${mongod.url}_${name}`;
  await withClient(url, async (client) => {
    for (const request of requests) await client.db().collection('sv').insertOne(format1Document(request));
  });
  return { dataDir, mongodb: { url } };
}

async function cpuMs(work: () => Promise<unknown>): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

for (const [name, pdf] of [
  ['without', undefined],
  ['with', aPdf(10e6)],
] as const) {
  const requests = Array.from({ length: 200 }, (_, n) =>
    aRequest({ v: { sn: `Name ${n}`, departmentNumber: 'law', pdf }, modifyTimestamp: atSecond(n) }),
  );
  const config = await storeInFormat1(name, requests);
  const delay = monitorEventLoopDelay();
  delay.enable();
  const start = performance.now();
  const site = await startApp(onCampus({ ...config, steps }));
  const form = { 'Content-Type': 'application/x-www-form-urlencoded' };
  const signedIn = await site.call('POST', '/login/ldap', {
    headers: form,
    body: 'username=lea&password=lea-password',
  });
  const headers = { Cookie: signedIn.headers.getSetCookie()[0]!.split(';')[0]! };
  async function inbox(): Promise<void> {
    const { status, body } = await site.call('GET', '/api/comptes?limit=200', { headers });
    if (status === 503) {
      console.log('The store was too slow, and the inbox is asked again.');
      return inbox();
    }
    if (body.length !== 200) throw new Error(JSON.stringify(body));
  }

  const firstMs = await cpuMs(inbox);
  const first = {
    cpuMs: Math.round(firstMs),
    wallMs: Math.round(performance.now() - start),
    longestBlockMs: Math.round(delay.max / 1e6),
  };
  const times = [];
  for (let run = 0; run < 61; run++) times.push(await cpuMs(inbox));
  const inboxCpuMs = times.slice(20).sort((a, b) => a - b)[20];
  const peakResidentMB = Math.round(process.resourceUsage().maxRSS / 1024);
  console.log(`${name} files:`, JSON.stringify({ first, inboxCpuMs, peakResidentMB }));
  await site.close();
  rmSync(config.dataDir, { recursive: true });
}
await mongod?.close();
