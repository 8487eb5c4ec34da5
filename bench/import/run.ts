// An import into slapd, beside plain `ldapts` adds of the same entries. docs/capacity.md has the method.
import { parseArgs } from 'node:util';
import type { Names } from './guests.ts';
import { measure, type Case, type Times } from './measure.ts';

const { values: options } = parseArgs({
  options: {
    step: { type: 'string', multiple: true, default: ['createCompte', 'createCompteSafe'] },
    /** The large file. The small one has a tenth of it. */
    rows: { type: 'string', default: '10000' },
    /** A folder for the server's CPU profiles. */
    profile: { type: 'string' },
  },
});

const large = Number(options.rows);
if (!Number.isInteger(large) || large < 10 || large > 20_000) throw new Error('--rows takes 10 to 20000.');
const small = Math.round(large / 10);
const nodeOptions = options.profile ? ['--cpu-prof', `--cpu-prof-dir=${options.profile}`] : [];

const mostTimesPlain = 3;
/** The search for duplicates is work that a plain add has no part of: that step is only reported. */
const stepWithTargets = 'createCompte';
const nameLabels: Record<Names, string> = { distinct: 'distinct names', one: 'one name' };

const count = (rows: number): string => rows.toLocaleString('en');
const ms = (time: number): string => `${time.toFixed(2)} ms`;
const line = (...cells: string[]): string => `| ${cells.join(' | ')} |`;

function verdict(step: string, what: string, ratio: number, most: number): string {
  const judged = step === stepWithTargets ? [`at most ${most} ×`, ratio <= most ? 'met' : 'missed'] : ['none', ''];
  return line(what, `${ratio.toFixed(2)} ×`, ...judged);
}

async function report(one: Case): Promise<Times> {
  const times = await measure(one, nodeOptions);
  const { imported, plain, preview } = times;
  const figures = [ms(imported), ms(plain), `${(imported / plain).toFixed(2)} ×`, ms(preview)];
  console.log(line(`\`${one.step}\`, ${nameLabels[one.names]}`, count(one.rows), ...figures));
  return times;
}

console.log(line('Case', 'Rows', 'Import, a row', 'Plain add', 'Ratio', 'Preview, a row'));
console.log(line('---', ...Array<string>(5).fill('--:')));
const verdicts: string[] = [];
for (const step of options.step) {
  for (const names of ['distinct', 'one'] as const) {
    const few = await report({ step, names, rows: small });
    const many = await report({ step, names, rows: large });
    const what = `\`${step}\`, ${nameLabels[names]}`;
    verdicts.push(
      verdict(step, `${what}: ${count(large)} rows against plain adds`, many.imported / many.plain, mostTimesPlain),
      verdict(step, `${what}: a row at ${count(large)} against ${count(small)}`, many.imported / few.imported, 1),
      line(`${what}: the same for a plain add`, `${(many.plain / few.plain).toFixed(2)} ×`, 'none', ''),
    );
  }
}
console.log(
  ['', line('Measure', 'Figure', 'Target', 'Result'), line('---', '--:', '---', '---'), ...verdicts].join('\n'),
);
