// `comptex serve`: the process around a server, with its signals.
import { isatty } from 'node:tty';
import type { Config } from '../config/config.ts';
import { defaultAddress } from '../config/parse.ts';
import { defineCommand, print } from './command.ts';
import { UsageError } from './failures.ts';
import { keepHeapSmall } from './heap.ts';
import { createReloader } from './reload.ts';
import { serve } from './serve.ts';
import { configOptions, loadSiteConfig } from './site-config.ts';
import { tryConfig } from './trial.ts';
import { watchFiles } from './watch.ts';

export const serveCommand = defineCommand({
  name: 'serve',
  summary: 'Runs the site',
  operands: ['[config]'],
  options: {
    port: { value: 'N', help: `The port to listen on (default ${defaultAddress.port}; 0 takes a free one)` },
    host: { value: 'H', help: `The address to listen on (default ${defaultAddress.host})` },
    ...configOptions,
    watch: { help: 'Reloads the config when one of its files changes' },
  },
  details: `SIGHUP reloads the config too. When the new one is wrong, the old one stays.
SIGTERM and SIGINT stop the server once its running calls are answered.`,
  run([file], { port = String(defaultAddress.port), host = defaultAddress.host, env, watch }) {
    if (!/^\d+$/.test(port) || Number(port) > 65_535) throw new UsageError('--port takes 0 to 65535.');
    return serveUntilStopped(file, { port: Number(port), host, env, watch });
  },
});

async function serveUntilStopped(
  file: string | undefined,
  { env, watch, ...address }: { host: string; port: number; env?: string; watch?: boolean },
): Promise<void> {
  const terminals = [0, 1, 2].filter(isatty);
  const hasLostTerminal = (): boolean => !terminals.every(isatty);
  const tell = (text: string): void => void (isatty(2) && print(`\n${text}\n`, process.stderr));
  // A reload that is asked for during start-up waits until the server has started.
  let markStarted!: () => void;
  const started = new Promise<void>((resolve) => (markStarted = resolve));
  const watcher = watch ? watchFiles((files) => void started.then(() => reloader.ask({ files }))) : undefined;
  const onFile = watcher?.add;
  const terminalClosed = new Promise<void>((resolve) => {
    process.on('SIGHUP', () => {
      // A terminal that closes sends the same signal, and its server must not live on unseen.
      if (!hasLostTerminal()) return void started.then(() => reloader.ask({ signal: 'SIGHUP' }));
      process.stdout.on('error', () => {});
      resolve();
    });
  });

  const { config, path, configDir } = await loadSiteConfig(file, { env, onFile });
  keepHeapSmall();
  const { url, log, replace, close } = await serve(() => config, { ...address, configDir, onFile });
  // `once`: a second signal of the same kind ends the process at once.
  const stopped = new Promise((stop) => process.once('SIGTERM', stop).once('SIGINT', stop));
  // A hook that forgets an `await` must not take down the calls of everyone else.
  process.on('unhandledRejection', (err) => log.error({ err }, 'A promise failed, and nothing waited for it'));
  await releaseBundler(config);

  async function reload(signal: AbortSignal, beginStep: () => void): Promise<void> {
    await watcher?.beginLoad();
    await tryConfig(path, { env, onFile, signal, onStart: beginStep });
    beginStep();
    const next = (await loadSiteConfig(path, { env, onFile })).config;
    try {
      await replace(next, signal);
      watcher?.prune();
    } finally {
      if (!signal.aborted) await releaseBundler(next);
    }
  }

  const reloader = createReloader({ reload, log, tell });
  log.info({ host: address.host, env }, `Listening on ${url}`);
  tell(welcome(config, url, watch));
  markStarted();

  await Promise.race([stopped, terminalClosed]);
  log.info('Stopping');
  watcher?.close();
  reloader.close();
  await close();
  // Node aborts, with a core dump, when it exits and cannot restore its terminal.
  if (hasLostTerminal()) process.removeAllListeners('SIGHUP').kill(process.pid, 'SIGHUP');
}

/** esbuild's process would hold its memory for as long as the server runs. */
async function releaseBundler({ shared }: Config): Promise<void> {
  if (shared) await (await import('esbuild')).stop();
}

function welcome({ mainUrl, steps }: Config, url: string, watch: boolean | undefined): string {
  const home = (mainUrl ?? url).replace(/\/+$/, '');
  const open = Object.entries(steps).filter(([, step]) => step.initialStep && !step.acls && !step.action_pre);
  return [
    `Open ${home}/${home === url ? '' : ` (listening on ${url})`}`,
    ...open.slice(0, 5).map(([name]) => `  or ${home}/${encodeURI(name)}`),
    `${watch ? 'The config reloads when you save it. ' : ''}Ctrl+C stops the server.`,
  ].join('\n');
}
