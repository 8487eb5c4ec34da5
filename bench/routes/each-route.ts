// Each route at the usual size, at ten times it and at its limit, on a server of its own.
import { figure, median, printTable } from '../backend/report.ts';
import { cases, type Case } from './cases.ts';
import { attempt, megabytes, type Options } from './report.ts';
import { openEmbedded, openSlapd, startSite, type Cost, type Site } from './site.ts';

const campus = { people: 2000, staff: 800 };
const usualRuns = 5;

/** The worst block and peak of the runs, and their median CPU. */
async function measure(site: Site, one: Case, size: number, runs: number): Promise<Cost> {
  const { route, statuses = [200] } = one;
  const costs: Cost[] = [];
  for (let run = 0; run < runs; run++) {
    const call = { method: route.split(' ')[0], ...(await one.prepare(size, site)) };
    const { result, ...cost } = await site.watch(() => site.call(call));
    if (!statuses.includes(result.status)) {
      throw new Error(`at ${figure(size)}, it answered ${result.status} ${result.text.slice(0, 200)}`);
    }
    costs.push(cost);
  }
  const all = (key: keyof Cost): number[] => costs.map((cost) => cost[key]);
  return {
    blockMs: Math.max(...all('blockMs')),
    cpuMs: median(all('cpuMs')),
    peakBytes: Math.max(...all('peakBytes')),
  };
}

const cell = (cost?: Cost): string =>
  cost ? [figure(cost.blockMs), figure(cost.cpuMs), megabytes(cost.peakBytes)].join(' / ') : '';

async function measureCase(site: Site, one: Case): Promise<string[]> {
  const first = await measure(site, one, one.usual, 1);
  const usual = await measure(site, one, one.usual, usualRuns);
  const tenfold = await measure(site, one, 10 * one.usual, 3);
  const atLimit = one.limit ? await measure(site, one, one.limit, 1) : undefined;
  const growth = tenfold.cpuMs / usual.cpuMs;
  return [figure(first.blockMs), cell(usual), cell(tenfold), cell(atLimit), figure(growth, 1)];
}

async function requireEveryRoute(config: object): Promise<void> {
  const site = await startSite(config);
  const { paths } = await site
    .json<{ paths: Record<string, object> }>({ path: '/api/openapi.json' })
    .finally(site.stop);
  const served = Object.entries(paths).flatMap(([path, item]) =>
    Object.keys(item)
      .filter((key) => key !== 'parameters')
      .map((method) => `${method.toUpperCase()} ${path.replace(/\{(\w+)\}/g, ':$1')}`),
  );
  const missing = served.filter((route) => !cases.some((one) => one.route === route));
  if (missing.length > 0) throw new Error(`bench/routes/cases.ts has no case for ${missing.join(', ')}.`);
}

export async function measureRoutes({ match, onSlapd, newMongodb }: Options): Promise<void> {
  const chosen = cases.filter(({ route, input }) => `${route} ${input}`.toLowerCase().includes(match.toLowerCase()));
  if (chosen.length === 0) throw new Error(`No case has "${match}" in its route or its input.`);
  const directory = await (onSlapd ? openSlapd : openEmbedded)(campus);
  const header = ['Route', 'Input: usual, limit', 'First block', 'Usual', 'Ten times', 'At the limit', 'CPU growth'];
  const rows = [header];
  try {
    await requireEveryRoute(directory.config());
    for (const one of chosen) {
      const sizes = [one.usual, one.limit ?? []].flat().map((size) => figure(size));
      const start = () => startSite({ ...directory.config(), mongodb: newMongodb?.() });
      const labels = [`\`${one.route}\``, `${one.input}: ${sizes.join(', ')}`];
      rows.push(await attempt(labels, header.length, start, (site) => measureCase(site, one)));
    }
  } finally {
    await directory.close();
  }
  const services = `${newMongodb ? 'MongoDB' : 'the embedded store'} and ${onSlapd ? 'slapd' : 'the embedded directory'}`;
  printTable(`Each route, on ${services}: worst block (ms) / CPU (ms) / peak memory (MB)`, rows);
}
