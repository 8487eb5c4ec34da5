// A stranger's search for a sponsor among the members of a large group, and a manager's search among everyone.
import assert from 'node:assert/strict';
import { figure, median, printTable } from '../backend/report.ts';
import { attempt, megabytes, type Options } from './report.ts';
import { openEmbedded, openSlapd, startSite, type Site } from './site.ts';

const sponsors = '/api/search/guest/sponsor';
/** `finds`: whether the answer must hold someone. */
const searches: { name: string; path: string; finds?: boolean; signedIn?: boolean }[] = [
  { name: 'In the group: a common name', path: `${sponsors}?token=marie`, finds: true },
  { name: 'In the group: without its accents', path: `${sponsors}?token=eloise`, finds: true },
  { name: 'In the group: no match', path: `${sponsors}?token=zzzz`, finds: false },
  { name: 'In the group: only others match', path: `${sponsors}?token=s1`, finds: false },
  { name: 'In the group: eight common letters', path: `${sponsors}?token=a+e+i+o+u+n+r+s` },
  { name: 'Everyone: a common name', path: '/api/comptes/search/invite?token=marie', finds: true, signedIn: true },
  { name: 'Everyone: no match', path: '/api/comptes/search/invite?token=zzzz', finds: false, signedIn: true },
];
const calls = 5;

async function measure(site: Site, { path, finds, signedIn }: (typeof searches)[number]): Promise<string[]> {
  const runs = [];
  for (let call = 0; call < calls; call++) runs.push(await site.watch(() => site.json<unknown[]>({ path, signedIn })));
  for (const { result } of runs)
    assert.ok(finds === undefined || finds === result.length > 0, `It found ${result.length} people.`);
  const times = runs.map(({ ms }) => ms);
  const blockMs = Math.max(...runs.map((run) => run.blockMs));
  const figures = [times[0]!, median(times), blockMs].map((ms) => figure(ms));
  return [...figures, megabytes(Math.max(...runs.map(({ peakBytes }) => peakBytes)))];
}

export async function measureSearch({ scale }: Options): Promise<void> {
  const campus = { people: Math.ceil(50_000 * scale), staff: Math.ceil(20_000 * scale) };
  const header = ['Directory', 'Search', 'First (ms)', 'Median (ms)', 'Worst block (ms)', 'Peak memory (MB)'];
  const rows = [header];
  for (const [kind, open] of Object.entries({ slapd: openSlapd, Embedded: openEmbedded })) {
    const directory = await open(campus);
    const config = directory.config();
    for (const search of searches) {
      const start = () => startSite(config);
      rows.push(await attempt([kind, search.name], header.length, start, (site) => measure(site, search)));
    }
    await directory.close();
  }
  printTable(`A search among ${figure(campus.people)} people, with a group of ${figure(campus.staff)}`, rows);
}
