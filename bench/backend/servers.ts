// The measured servers, each in a process of its own, with its log in a file.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { temporaryFolder } from '../../backend/testing/campus.ts';

export interface Usage {
  cpuMicroseconds: number;
  rss: number;
  peakRss: number;
}

export interface Server {
  url: string;
  pid: number;
  usage(): Promise<Usage>;
  /** Sends a message to a probe, and answers its reply. It fails if the server ends first. */
  ask<Reply>(message: string): Promise<Reply>;
  log(): string;
  stop(): Promise<void>;
}

const here = import.meta.dirname;

async function start(script: string, words: string[], config: object, nodeFlags: string[] = []): Promise<Server> {
  const logPath = join(temporaryFolder(), 'log');
  const logFile = openSync(logPath, 'a');
  const profiling = process.env.BENCH_PROFILES ? ['--cpu-prof', `--cpu-prof-dir=${process.env.BENCH_PROFILES}`] : [];
  const child = fork(script, words, {
    execArgv: [...profiling, ...nodeFlags, '--import', new URL('probe.mjs', import.meta.url).href],
    env: { ...process.env, BENCH_CONFIG: JSON.stringify(config) },
    stdio: ['ignore', logFile, 'inherit', 'ipc'],
  });
  closeSync(logFile);
  const exited = once(child, 'exit');
  const log = (): string => readFileSync(logPath, 'utf8');

  let url;
  while (!(url = /Listening on (http:\/\/[\d.:]+)/.exec(log())?.[1])) {
    if (child.exitCode !== null || child.signalCode) throw new Error(`${script} did not start.`);
    await sleep(50);
  }

  async function ask<Reply>(message: string): Promise<Reply> {
    child.send(message, () => {});
    const reply = await Promise.race([once(child, 'message'), exited.then(() => undefined)]);
    if (!reply) throw new Error('the server ended');
    return reply[0] as Reply;
  }

  async function stop(): Promise<void> {
    child.kill();
    // A server whose event loop is held hears no signal.
    const timer = setTimeout(() => child.kill('SIGKILL'), 15_000);
    await exited;
    clearTimeout(timer);
  }

  return { url, pid: child.pid!, usage: () => ask('usage'), ask, log, stop };
}

/** `comptex serve`, as built, with a TypeScript config. */
export function startComptex(
  config: object = {},
  configFile: string = join(here, 'comptex.config.ts'),
  nodeFlags: string[] = [],
): Promise<Server> {
  const words = ['serve', configFile, '--port', '0'];
  return start(join(here, '../../bin/comptex.js'), words, { dataDir: temporaryFolder(), ...config }, nodeFlags);
}

export function startBareHono(answers: { GET: unknown; PUT: unknown }): Promise<Server> {
  return start(join(here, 'bare.mjs'), [], answers);
}
