// A server on loopback that a test can kill, freeze and start again.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { freeze } from './freeze.ts';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** `address` is a port, or a socket's path. */
export function accepts(address: number | string, host = '127.0.0.1') {
  const socket = typeof address === 'number' ? connect(address, host) : connect(address);
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** `folder` holds the server's data, and goes with it. */
export async function startServerProcess(
  program: string,
  args: string[],
  port: number,
  folder: string,
  host?: string,
  env?: object,
) {
  let child: ChildProcess;
  const isRunning = () => child.exitCode === null && child.signalCode === null;

  async function start() {
    let log = '';
    child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'], env: { ...process.env, ...env } });
    for (const stream of [child.stdout, child.stderr])
      stream?.on('data', (text) => (log = (log + text).slice(-20_000)));
    while (!(await accepts(port, host))) {
      if (!isRunning()) throw new Error(`${program} did not start:\n${log}`);
      await sleep(25);
    }
  }

  async function stop() {
    if (!isRunning()) return;
    child.kill('SIGKILL');
    await once(child, 'exit');
  }

  function cleanUp() {
    child.kill('SIGKILL');
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }

  process.setMaxListeners(0).on('exit', cleanUp);
  await start();

  return {
    /** By SIGKILL. */
    stop,
    /** On the same port, with the same data. Also starts a server that was stopped. */
    restart: () => stop().then(start),
    /** The server takes connections and answers nothing, until `thaw` or `restart`. */
    freeze: () => freeze(child),
    thaw: () => void child.kill('SIGCONT'),
    async close() {
      await stop();
      cleanUp();
      process.off('exit', cleanUp);
    },
  };
}
