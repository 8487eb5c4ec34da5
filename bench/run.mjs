// npm run bench [slow-link|browser|backend|import|routes|accounts|challenge ...] [-- --option ...]: installs, builds, then runs each bench/<part>/run.ts.
import { execSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, machine, release, totalmem, type } from 'node:os';

/** Each part, with the system programs that it needs. */
const parts = {
  'slow-link': ['chromium'],
  browser: ['chromium'],
  backend: ['slapd'],
  import: ['slapd'],
  routes: ['slapd'],
  accounts: ['slapd'],
  challenge: ['chromium'],
};

const words = process.argv.slice(2);
const firstOption = words.findIndex((word) => word.startsWith('-'));
const options = firstOption < 0 ? [] : words.splice(firstOption);
const asked = words.length ? words : Object.keys(parts);
const unknown = asked.find((name) => !Object.hasOwn(parts, name));
if (unknown) stop(`Unknown part "${unknown}". Parts: ${Object.keys(parts).join(', ')}.`);
if (options.length && asked.length > 1) stop(`Options go to one part: npm run bench -- browser ${options.join(' ')}`);

function stop(message) {
  console.error(message);
  process.exit(1);
}

/** Preparation writes to stderr, so that stdout holds the report alone. */
const prepare = (command, cwd) => execSync(command, { cwd, stdio: ['ignore', 2, 2] });

function installPeers() {
  const stamp = 'bench/node_modules/.comptex-lock-hash';
  const wanted = createHash('sha256').update(readFileSync('bench/package-lock.json')).digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  prepare('npm ci --ignore-scripts --no-audit --no-fund', 'bench');
  writeFileSync(stamp, wanted);
}

if (options.includes('--mongodb')) parts[asked[0]].push('mongod');
prepare(`node scripts/install.mjs ${[...new Set(asked.flatMap((name) => parts[name]))].join(' ')}`);
const hasPeers = asked.some((name) => ['slow-link', 'browser'].includes(name)) && !options.includes('--no-peers');
if (hasPeers) installPeers();
prepare('node scripts/build.mjs backend elements');

console.log(
  `Machine: ${availableParallelism()} × ${cpus()[0]?.model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GiB, ` +
    `${type()} ${release()} ${machine()}, Node ${process.versions.node}. Load average: ${loadavg()[0].toFixed(2)}.`,
);
for (const name of asked) {
  console.log(`\n## ${name}\n`);
  const script = ['--import', 'tsx', `bench/${name}/run.ts`, ...options];
  if (spawnSync(process.execPath, script, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
