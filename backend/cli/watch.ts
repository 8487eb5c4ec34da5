// Notices changes to the files of a config. It polls by path: events lose a file that is saved by rename, and miss
// swapped links, network disks and container volumes.
import { readdirSync, statSync, type Stats } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export interface Watcher {
  /** Before a load reads anything. Whatever changes from then on is reported, even while the load runs. */
  beginLoad(): Promise<void>;
  /** The file need not exist. With `translated`, `welcome.html` also stands for `welcome.fr.html`. */
  add(path: string, translated?: boolean): void;
  /** After a load that succeeded: forgets the files that it did not add. */
  prune(): void;
  close(): void;
}

interface Watched {
  translated: boolean;
  /** The last load that added it. */
  load: number;
  stamp: string;
}

/** File times come from a coarser clock than `Date.now()`. */
const clockSlackMs = 20;

/** `onChange` waits for one quiet round, so that a save of several files, or in several writes, counts once. */
export function watchFiles(onChange: (paths: string[]) => void, roundMs = 200): Watcher {
  const files = new Map<string, Watched>();
  const changed = new Set<string>();
  let load = 0;
  let loadStart = Date.now();
  let isClosed = false;
  let looking: Promise<unknown> = Promise.resolve();

  async function hasChanged(path: string, file: Watched): Promise<boolean> {
    const stamp = stampOf(await statsOf(path, file.translated));
    const isChanged = stamp !== file.stamp;
    file.stamp = stamp;
    if (isChanged) changed.add(path);
    return isChanged;
  }

  /** Synchronous: a link that moves, or a file that is removed, before the next poll would leave no trace. */
  function firstLook(path: string, translated: boolean): Watched {
    const stats = statsOfSync(path, translated);
    // Node reports an import after reading it, so only the file's time shows a change made during the load.
    if (stats.some((one) => one && one.ctimeMs >= loadStart - clockSlackMs)) changed.add(path);
    return { translated, load, stamp: stampOf(stats) };
  }

  /** One look at a time, or an older stamp could replace a newer one. */
  function look(): Promise<boolean[]> {
    const next = looking.then(() => Promise.all([...files].map((entry) => hasChanged(...entry))));
    looking = next;
    return next;
  }

  async function run(): Promise<void> {
    while (!isClosed) {
      await sleep(roundMs, undefined, { ref: false });
      if ((await look()).includes(true) || changed.size === 0 || isClosed) continue;
      const paths = [...changed];
      changed.clear();
      onChange(paths);
    }
  }

  void run();
  return {
    async beginLoad() {
      await look();
      // This load will see them.
      changed.clear();
      load++;
      loadStart = Date.now();
    },
    add(path, translated = false) {
      files.set(path, Object.assign(files.get(path) ?? firstLook(path, translated), { load }));
    },
    prune() {
      for (const [path, file] of files) if (file.load !== load) files.delete(path);
    },
    close() {
      isClosed = true;
    },
  };
}

type FileStats = (Stats | undefined)[];

const stampOf = (stats: FileStats): string =>
  stats.map((one) => one && [one.ino, one.size, one.mtimeMs, one.ctimeMs]).join(' ');

function withTranslations(path: string, siblings: string[]): string[] {
  const { dir, name, ext } = parse(path);
  const translations = siblings.filter((one) => one.startsWith(`${name}.`) && one.endsWith(ext)).sort();
  return [path, ...translations.map((one) => join(dir, one))];
}

/** Asynchronous, so that polling a slow disk does not block the server. */
async function statsOf(path: string, translated: boolean): Promise<FileStats> {
  const siblings = translated ? await readdir(dirname(path)).catch(() => []) : [];
  return Promise.all(withTranslations(path, siblings).map((one) => stat(one).catch(() => undefined)));
}

function statsOfSync(path: string, translated: boolean): FileStats {
  const siblings = translated ? unlessItFails(() => readdirSync(dirname(path))) : [];
  return withTranslations(path, siblings ?? []).map((one) => unlessItFails(() => statSync(one)));
}

function unlessItFails<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
