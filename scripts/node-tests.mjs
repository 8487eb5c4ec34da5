// Runs every *.test.ts under the given folders: Node 20's runner takes no glob, and finds no TypeScript by itself.
// It runs one file on each core. They share the folder COMPTEX_TEST_CACHE, for fixtures that are slow to make.
// With --quick, it leaves out those that start a server, a browser or a process, and those with large inputs.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';

const { values, positionals: folders } = parseArgs({
  options: { quick: { type: 'boolean' } },
  allowPositionals: true,
});

const startsSomething = /\b(start[A-Z]\w*|launch\w+|serve|createServer|createApp)\(|child_process/;
const helperThatStarts = /testing\/(agreement|command|sites?|slapd|smtp|delivery|server|[\w-]+-contract)\.ts/;
const takesLong = /(cost|growth|bulky|agreement|formats|rows|read-file)\.test\.ts$/;

function isQuick(file) {
  const source = readFileSync(file, 'utf8');
  return !startsSomething.test(source) && !helperThatStarts.test(source) && !takesLong.test(file);
}

const files = folders
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
  .filter((file) => file.endsWith('.test.ts') && (!values.quick || isQuick(file)));
if (!files.length) throw new Error(`No test under ${folders.join(', ')}.`);

const options = ['--import', 'tsx', '--test', '--test-reporter=spec', '--test-timeout=300000'];
options.push(`--test-concurrency=${availableParallelism()}`);
const cache = realpathSync(mkdtempSync(join(tmpdir(), 'comptex-cache-')));
const env = { ...process.env, COMPTEX_TEST_CACHE: cache };
const { status } = spawnSync(process.execPath, [...options, ...files], { stdio: 'inherit', env });
rmSync(cache, { recursive: true, force: true });
process.exit(status ?? 1);
