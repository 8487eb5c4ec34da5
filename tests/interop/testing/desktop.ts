// A display, a session bus and a home of their own, for programs that have no headless mode.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { makeFolder } from './process.ts';

/** Calls `check` until it answers something. `describe` says what never came. */
export async function waitFor(check, describe: () => string | Promise<string>, patienceMs = 60_000) {
  for (const deadline = Date.now() + patienceMs; Date.now() < deadline; await sleep(40)) {
    const found = await check();
    if (found) return found;
  }
  throw new Error(`Waited in vain for ${await describe()}`);
}

export async function startDesktop(settings: Record<string, string> = {}) {
  const children = [];
  function stop() {
    for (const { pid } of children.splice(0).reverse()) {
      try {
        process.kill(-pid, 'SIGKILL');
      } catch {
        // It has ended by itself.
      }
    }
  }
  // Before the folder's own listener, so that nothing writes there while it is removed.
  process.on('exit', stop);
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

  const home = makeFolder();
  const runtime = join(home.path, 'run');
  mkdirSync(runtime, { mode: 0o700 });
  const env: Record<string, string> = {
    PATH: process.env.PATH,
    LANG: 'C.UTF-8',
    HOME: home.path,
    XDG_RUNTIME_DIR: runtime,
    GSETTINGS_BACKEND: 'memory',
    LIBGL_ALWAYS_SOFTWARE: '1',
    ...settings,
  };

  /** Each program leads a process group, so that what it starts ends with it. `ready` answers what `check` found. */
  function run(command: string, args: string[]) {
    const child = spawn(command, args, { env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
    children.push(child);
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
    function ready(check: (output: string) => unknown) {
      const failure = () => `${command} to start:\n${output}`;
      return waitFor(() => {
        if (child.exitCode !== null) throw new Error(`${command} has ended:\n${output}`);
        return check(output);
      }, failure);
    }
    return { child, ready };
  }

  // Xvfb takes a free display, and prints its number.
  const screen = run('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1400x1100x24']);
  env.DISPLAY = `:${await screen.ready((output) => /^(\d+)\n/m.exec(output)?.[1])}`;
  const bus = run('dbus-daemon', ['--session', '--nofork', '--print-address', `--address=unix:path=${runtime}/bus`]);
  env.DBUS_SESSION_BUS_ADDRESS = await bus.ready((output) => /^(unix:.*)\n/m.exec(output)?.[1]);

  return {
    env,
    home,
    run,
    async close() {
      // Xvfb removes its socket only when it is asked to end.
      const ended = screen.child.exitCode ?? once(screen.child, 'exit');
      children.splice(children.indexOf(screen.child), 1);
      stop();
      screen.child.kill();
      await ended;
    },
  };
}
