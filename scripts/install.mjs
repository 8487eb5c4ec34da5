// Installs the npm packages when they are missing or stale, and the system programs named as arguments.
import { execFileSync, execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { condaFolder, findProgram, programs } from './programs.mjs';

const run = (command, env) => execSync(command, { stdio: 'inherit', env: { ...process.env, ...env } });

function installPackages() {
  const stamp = 'node_modules/.comptex-lock-hash';
  const wanted = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  console.log('Installing the npm packages. This can take a minute.');
  // No package needs its install script, and puppeteer's would download a browser.
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
  writeFileSync(stamp, wanted);
}

const missingFrom = (source, names) => names.filter((name) => programs[name][source] && !findProgram(name));

/** Debian starts a server as soon as it is installed, on every interface. The tests start their own. */
function withoutStartingServices(install) {
  const policy = '/usr/sbin/policy-rc.d';
  if (existsSync(policy)) return install();
  writeFileSync(policy, '#!/bin/sh\nexit 101\n', { mode: 0o755 });
  try {
    install();
  } finally {
    rmSync(policy);
  }
}

function installFromApt(names) {
  const missing = missingFrom('apt', names);
  if (!missing.length) return;
  const install = `apt-get install -y --no-install-recommends ${missing.flatMap((name) => programs[name].apt).join(' ')}`;
  if (process.getuid?.() === 0) {
    withoutStartingServices(() => run(`apt-get update && ${install}`, { DEBIAN_FRONTEND: 'noninteractive' }));
    return;
  }
  const settings = missing.map((name) => programs[name].setting);
  console.error(`The tests need ${missing.join(' and ')}. On Debian, run:\n\n  sudo ${install}\n`);
  if (settings.every(Boolean))
    console.error(`Elsewhere, install the same and give the path in ${settings.join(' and ')}.`);
  process.exit(1);
}

function installFromConda(names) {
  const missing = missingFrom('conda', names);
  if (!missing.length) return;
  const packages = missing.flatMap((name) => programs[name].conda);
  const create = ['create', '--yes', '--quiet', '--prefix', condaFolder, '--override-channels', '-c', 'conda-forge'];
  try {
    execFileSync('micromamba', [...create, ...packages], { stdio: 'inherit' });
  } catch (error) {
    const reason = error.code === 'ENOENT' ? 'micromamba is not installed' : 'micromamba failed';
    const settings = missing.map((name) => programs[name].setting);
    console.error(`The tests need ${missing.join(' and ')}, which micromamba gets from conda-forge, but ${reason}.`);
    console.error(`Or install ${missing.join(' and ')} yourself, and give the path in ${settings.join(' and ')}.`);
    process.exit(1);
  }
}

const names = process.argv.slice(2);
const unknown = names.find((name) => !Object.hasOwn(programs, name));
if (unknown) throw new Error(`Unknown program "${unknown}". Programs: ${Object.keys(programs).join(', ')}.`);
installFromApt(names);
installPackages();
// Last, since `npm ci` empties the folder that they go to.
installFromConda(names);
