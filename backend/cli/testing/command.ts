// Runs the command as it ships: bundled, and without the TypeScript loader of the tests.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { callerOf, eventually as within } from '../../testing/app.ts';
import { temporaryFolder } from '../../testing/campus.ts';

interface Test {
  after(end: () => unknown): void;
}

interface Place {
  cwd?: string;
  env?: Record<string, string>;
}

/** For what takes a new Node process, on a crowded machine. It ends before the runner's limit, which names no cause. */
export const eventually = <T>(probe: () => T | Promise<T>, what?: string) => within(probe, what, 150_000);

export const root = join(import.meta.dirname, '../../..');
const installed = temporaryFolder();
copyFileSync(join(root, 'package.json'), join(installed, 'package.json'));
symlinkSync(join(root, 'node_modules'), join(installed, 'node_modules'));
export const cli = join(installed, 'cli.js');
const bundled = { bundle: true, format: 'esm', platform: 'node', packages: 'external' } as const;
await build({
  ...bundled,
  entryPoints: { cli: join(root, 'backend/cli/main.ts'), 'module-hooks': join(root, 'backend/cli/module-hooks.ts') },
  outdir: installed,
});
await build({
  ...bundled,
  entryPoints: [join(root, 'elements/model/index.ts')],
  outfile: join(installed, 'dist/model/index.js'),
});

/** The last argument may say where to run. The process is killed at the end of the test. */
export function run(t: Test, ...args: (string | Place)[]) {
  const { cwd = installed, env } = args.find((one) => typeof one === 'object') ?? {};
  const words = args.filter((one) => typeof one === 'string');
  const child = spawn(process.execPath, [cli, ...words], { cwd, env: { ...process.env, npm_command: '', ...env } });
  t.after(() => child.kill('SIGKILL'));
  const command = { child, output: '', stdout: '', status: once(child, 'close').then(([status]) => status) };
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => (command.output += text));
  }
  child.stdout.on('data', (text) => (command.stdout += text));
  return command;
}

export async function outputOf(t: Test, status: number, ...args: (string | Place)[]): Promise<string> {
  const command = run(t, ...args);
  assert.equal(await command.status, status, command.output);
  return command.output;
}

/** `comptex serve` on a free port. */
export async function startServer(t: Test, ...args: (string | Place)[]) {
  const command = run(t, 'serve', '--port', '0', ...args);
  const listening = () => /Listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(command.output)?.[1];
  await eventually(() => listening() || command.child.exitCode !== null);
  const url = listening();
  assert.ok(url, command.output);

  const logged = (pattern: RegExp) =>
    command.stdout
      .split('\n')
      .slice(0, -1)
      .flatMap((line) => (line.startsWith('{') ? [JSON.parse(line)] : []))
      .filter(({ msg }) => pattern.test(msg));
  const outcomes = () => logged(/^The (new )?config is/);

  /** Answers why the reload that `act` sets off is refused, or undefined. */
  async function reloadBy(act: () => unknown = () => command.child.kill('SIGHUP')): Promise<string | undefined> {
    const before = outcomes().length;
    await act();
    return (await eventually(() => outcomes()[before], `a reload after ${act}`)).reason;
  }

  return Object.assign(command, { url, call: callerOf(url), logged, reloadBy });
}
