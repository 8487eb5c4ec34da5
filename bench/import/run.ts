// An import into slapd, beside plain `ldapts` adds of the same entries. docs/capacity.md has the method.
import { parseArgs } from 'node:util';
import type { Names } from './guests.ts';
import { measure, type Case } from './measure.ts';

const { values: options } = parseArgs({
  options: {
    step: { type: 'string', multiple: true, default: ['createCompte', 'createCompteSafe'] },
    /** The large file. The small one has a tenth of it. */
    rows: { type: 'string', default: '10000' },
    audit: { type: 'boolean' },
    /** A folder for the server's CPU profiles. */
    profile: { type: 'string' },
  },
});

const large = Number(options.rows);
if (!Number.isInteger(large) || large < 10 || large > 20_000) throw new Error('--rows takes 10 to 20000.');
if (options.audit) process.env.BENCH_AUDIT = '1';
const small = Math.round(large / 10);
const nodeOptions = options.profile ? ['--cpu-prof', `--cpu-prof-dir=${options.profile}`] : [];

const nameLabels: Record<Names, string> = { distinct: 'distinct names', one: 'one name' };

const count = (rows: number): string => rows.toLocaleString('en');
const ms = (time: number): string => `${time.toFixed(2)} ms`;
const line = (...cells: string[]): string => `| ${cells.join(' | ')} |`;

async function report(one: Case): Promise<void> {
  const { imported, plain, preview } = await measure(one, nodeOptions);
  const figures = [ms(imported), ms(plain), `${(imported / plain).toFixed(2)} ×`, ms(preview)];
  console.log(line(`\`${one.step}\`, ${nameLabels[one.names]}`, count(one.rows), ...figures));
}

console.log(line('Case', 'Rows', 'Import, a row', 'Plain add', 'Ratio', 'Preview, a row'));
console.log(line('---', ...Array<string>(5).fill('--:')));
for (const step of options.step) {
  for (const names of ['distinct', 'one'] as const) {
    for (const rows of [small, large]) await report({ step, names, rows });
  }
}
