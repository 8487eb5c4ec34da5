// npm run bench -- backend [--only steps,inbox,totals,memory] [--rounds 9] [--minutes 10] [--mongodb]
// --mongodb puts the inbox's requests on a mongod.
// With BENCH_PROFILES=<folder>, each Comptex process leaves a CPU profile there.
import { parseArgs } from 'node:util';
import { measureInbox } from './inbox.ts';
import { measureMemory } from './memory.ts';
import { measureSteps } from './steps.ts';
import { measureTotals } from './totals.ts';

const parts = new Map([
  ['steps', measureSteps],
  ['inbox', measureInbox],
  ['totals', measureTotals],
  ['memory', measureMemory],
] as [string, (options: { rounds: number; minutes: number; onMongodb: boolean }) => Promise<void>][]);

const { values } = parseArgs({
  options: {
    only: { type: 'string', default: [...parts.keys()].join() },
    rounds: { type: 'string', default: '9' },
    minutes: { type: 'string', default: '10' },
    mongodb: { type: 'boolean', default: false },
  },
});
const asked = values.only.split(',');
const [rounds, minutes] = [Number(values.rounds), Number(values.minutes)];

function stop(message: string): never {
  console.error(message);
  process.exit(2);
}

if (!asked.every((name) => parts.has(name))) stop(`--only takes some of: ${[...parts.keys()].join()}`);
if (!Number.isInteger(rounds) || rounds < 1) stop('--rounds takes a whole number, 1 or more.');
if (!(minutes >= 0.5)) stop('--minutes takes a number, 0.5 or more.');

for (const name of asked) await parts.get(name)!({ rounds, minutes, onMongodb: values.mongodb });
