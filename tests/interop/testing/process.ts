import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { accepts, freePort } from '../../../backend/testing/server-process.ts';
import { findProgram } from '../../../scripts/programs.mjs';

export { freePort };

export function programPath(name: string): string {
  const path = findProgram(name);
  if (!path) throw new Error(`"${name}" is not installed. \`npm run test:interop\` installs it, or says how.`);
  return path;
}

/** A temporary folder that goes when the process ends. Apache's workers, which are not root, can read it. */
export function makeFolder() {
  const path = mkdtempSync(join(tmpdir(), 'comptex-interop-'));
  chmodSync(path, 0o755);
  process.on('exit', () => rmSync(path, { recursive: true, force: true }));

  function write(name: string, text: string) {
    const file = join(path, name);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
    return file;
  }

  return { path, write };
}

/** The paths of a self-signed certificate for 127.0.0.1, and of its key. */
export function makeCertificate() {
  const [certificate, key] = ['site.pem', 'site.key'].map((name) => makeFolder().write(name, ''));
  const selfSigned = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=127.0.0.1 -addext subjectAltName=IP:127.0.0.1';
  execFileSync(programPath('openssl'), [...selfSigned.split(' '), '-out', certificate, '-keyout', key], {
    stdio: 'pipe',
  });
  return { certificate, key };
}

/** Runs a server until `stop`. It is ready when it accepts connections on `address`: a port, or a socket's path. */
export async function startProcess(command: string, args: string[], address: number | string, env = {}) {
  // Not our whole environment, whose proxy settings would send loopback calls elsewhere.
  const child = spawn(command, args, {
    env: { PATH: process.env.PATH, LANG: 'C.UTF-8', ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const exited = once(child, 'exit');
  process.on('exit', () => child.kill());

  const deadline = Date.now() + 120_000;
  while (!(await accepts(address))) {
    if (child.exitCode !== null || child.signalCode || Date.now() > deadline) {
      child.kill();
      throw new Error(`${command} did not start:\n${output}`);
    }
    await sleep(50);
  }

  return {
    output: () => output,
    async stop() {
      child.kill();
      await exited;
    },
  };
}
