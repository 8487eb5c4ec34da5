// `npm run dev`: the demo, built and started again whenever a source file changes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, watch } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** The parts of scripts/build.mjs that a change makes stale. The first match counts. */
const partsByPath = [
  [/^elements.model.(attr|built-in-types)\.ts$/, ['backend', 'elements', 'schema', 'playground']],
  [/^elements/, ['backend', 'elements', 'playground']],
  [/^backend/, ['backend']],
  [/^demo.playground/, ['playground']],
  [/^demo/, []],
];
const buildOrder = ['backend', 'elements', 'schema', 'playground'];
const ignoredFolder = /^(testing|data|dist)$/;
const source = /(?<!\.test)\.(ts|js|css|html|ldif)$/;
/** An editor writes several times for one save. */
const settleMs = 100;

const stale = new Set(buildOrder);
const watchers = new Map();
let hasChanged = true;
let wake = () => {};
let child;

/** Folder by folder: on Linux, Node 20's recursive watch loses a file that an editor saves by renaming. */
function watchFolders(folder) {
  watchers.get(folder)?.close();
  const watcher = watch(folder, (event, name) => {
    const isNewFolder = event === 'rename' && !name?.includes('.') && !ignoredFolder.test(name);
    if (!source.test(name) && !isNewFolder) return;
    for (const part of partsByPath.find(([pattern]) => pattern.test(join(folder, name)))[1]) stale.add(part);
    hasChanged = true;
    wake();
  });
  watchers.set(folder, watcher);
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory() && !ignoredFolder.test(entry.name)) watchFolders(join(folder, entry.name));
  }
}

const start = (...args) => (child = spawn(process.execPath, args, { stdio: 'inherit' }));

async function stopChild() {
  if (child?.kill()) await once(child, 'exit');
}

async function build() {
  const parts = buildOrder.filter((part) => stale.delete(part));
  if (parts.length === 0) return true;
  console.log(`Building: ${parts.join(', ')}`);
  const [code] = await once(start('scripts/build.mjs', ...parts), 'exit');
  if (code !== 0) for (const part of parts) stale.add(part);
  return code === 0;
}

for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stopChild().then(() => process.exit()));

for (;;) {
  if (!hasChanged) await new Promise((resolve) => (wake = resolve));
  await sleep(settleMs);
  hasChanged = false;
  ['backend', 'elements', 'demo'].forEach(watchFolders);
  await stopChild();
  if (await build()) start('--import', 'tsx', 'demo/start.ts');
  else console.error('The build failed. The demo starts again at your next change.');
}
