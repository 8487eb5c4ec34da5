// Runs the commands of an example as a reader would type them.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { delimiter, join } from 'node:path';
import type { TestContext } from 'node:test';
import { callerOf, eventually } from '../../backend/testing/app.ts';
import { secrets } from './surroundings.ts';

export function start(cwd: string, script: string, more = {}) {
  // Not our whole environment, whose proxy settings would send loopback calls elsewhere. npx may not download.
  const PATH = [join(cwd, 'node_modules/.bin'), process.env.PATH].join(delimiter);
  const env = { PATH, HOME: cwd, npm_config_offline: 'true', npm_config_update_notifier: 'false', ...secrets, ...more };
  const child = spawn('bash', ['-e', '-o', 'pipefail', '-c', `exec 2>&1\n${script}`], { cwd, env, detached: true });
  const running = { child, output: '', ended: once(child, 'close').then(([status]) => status) };
  child.stdout.setEncoding('utf8').on('data', (text) => (running.output += text));
  child.stdin.end();
  return running;
}

export async function run(cwd: string, script: string, { status = 0, env = {} } = {}): Promise<string> {
  const running = start(cwd, script, env);
  assert.equal(await running.ended, status, `${script}\n${running.output}`);
  return running.output.trim();
}

/** A script whose last command is a server. It gets a free port, and stops with the test. */
export async function startServing(t: TestContext, cwd: string, script: string, env = {}) {
  const onFreePort = script.replace(/ --port \d+/, '').replace(/comptex(\.js)? serve\b/, '$& --port 0');
  const running = start(cwd, onFreePort, env);
  const { child } = running;
  async function stop() {
    // The group is the one that `detached` made for this shell, so the signal reaches the server under npx too.
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGTERM');
    await running.ended;
  }
  t.after(stop);
  const url = await eventually(() => {
    assert.equal(child.exitCode, null, running.output);
    return /Listening on (http:[\d/.:]+)/.exec(running.output)?.[1];
  });
  return Object.assign(running, { url, call: callerOf(url), stop });
}

/** The commands of a `console` block, each with what it is shown to print. */
export function transcript(text: string) {
  return text
    .split(/^\$ /m)
    .slice(1)
    .map((entry) => {
      const [command, ...lines] = entry.trimEnd().split('\n');
      return { command, printed: lines.join('\n') };
    });
}
