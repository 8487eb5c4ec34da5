// Node's module hooks for a site's files. load-config.ts registers them, and Node runs them in a thread of their own,
// so the build makes this file an entry point. Unlike a bundle, they leave each of the site's files where it is:
// `import.meta.url` holds, and no folder needs to be writable.
//
// Node never evaluates one URL twice. So each load after the first has its number in the query of the config's URL,
// and the files that it imports inherit that query. Packages do not.
import { isUtf8 } from 'node:buffer';
import { writeSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { MessagePort } from 'node:worker_threads';

export interface HookOptions {
  /** By specifier, the URLs of the modules that give the running package's exports. */
  running: Record<string, string>;
  /** Gets the path of each of the site's files. */
  port: MessagePort;
  /** A file descriptor that gets them instead. It still works while the main thread is stuck in a file. */
  reportTo?: number;
}

const ownFolder = new URL('.', import.meta.url).href;
const siteFiles = new Set<string | undefined>();
let options: HookOptions;
let compiling = 0;
let idle: NodeJS.Timeout | undefined;

const isTypescript = (url = ''): boolean => /^file:[^?#]*\.m?ts([?#]|$)/.test(url);
const isPath = (specifier: string): boolean => /^(\.{0,2}\/|file:)/.test(specifier);

export const initialize: InitializeHook<HookOptions> = (given) => {
  options = given;
};

function report(url: URL): void {
  const file = fileURLToPath(url);
  if (options.reportTo === undefined) options.port.postMessage(file);
  else writeSync(options.reportTo, `${JSON.stringify({ file })}\n`);
}

/** Also takes the spellings that TypeScript allows: `./steps.js` or `./steps` for `./steps.ts`. */
const find: ResolveHook = async (specifier, context, next) => {
  try {
    return await next(specifier, context);
  } catch (error) {
    if (!isPath(specifier)) throw error;
    const spellings =
      specifier.startsWith('.') && isTypescript(context.parentURL)
        ? [specifier.replace(/\.(m?)js$/, '.$1ts'), `${specifier}.ts`, `${specifier}/index.ts`]
        : [];
    for (const spelling of spellings) {
      try {
        return await next(spelling, context);
      } catch {
        // The error to show is that of the specifier as written.
      }
    }
    // `--watch` must see the missing file once it is written.
    if (siteFiles.has(context.parentURL)) {
      for (const spelling of [specifier, ...spellings]) report(new URL(spelling, context.parentURL));
    }
    throw error;
  }
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  if (Object.hasOwn(options.running, specifier)) return { url: options.running[specifier]!, shortCircuit: true };
  if (specifier.startsWith('comptex/')) return next(specifier, { ...context, parentURL: import.meta.url });
  if (specifier.startsWith('comptex-site:')) {
    const url = specifier.slice('comptex-site:'.length);
    siteFiles.add(url);
    return { url, shortCircuit: true };
  }

  const { parentURL } = context;
  const found = await find(specifier, context, next);
  if (!siteFiles.has(parentURL) || !found.url.startsWith('file:')) return found;
  const isPackage = found.url.includes('/node_modules/') && !isPath(specifier);
  if (isPackage || found.url.startsWith(ownFolder)) return found;

  const url = new URL(found.url);
  const loadNumber = new URL(parentURL!).searchParams.get('comptex-load');
  if (loadNumber) url.searchParams.set('comptex-load', loadNumber);
  siteFiles.add(url.href);
  report(url);
  return { ...found, url: url.href };
};

/** Node would read any file as UTF-8, and one in another encoding would silently lose its accents. */
async function readText(path: string): Promise<string> {
  const bytes = await readFile(path);
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  const text = new TextDecoder().decode(bytes);
  if (isUtf8(bytes)) return text;
  const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
  throw new Error(`${path}:${line} is not in UTF-8. Save the file again in that encoding.`);
}

async function compileTypescript(path: string): Promise<string> {
  const esbuild = await import('esbuild');
  clearTimeout(idle);
  compiling++;
  try {
    const { code } = await esbuild.transform(await readText(path), {
      loader: 'ts',
      format: 'esm',
      target: 'node20.19',
      // An error, as in TypeScript itself: the first of the two steps, attrs or options would be lost.
      logOverride: { 'duplicate-object-key': 'error' },
      sourcemap: 'inline',
      sourcesContent: false,
      sourcefile: pathToFileURL(path).href,
      define: { 'import.meta.url': JSON.stringify(pathToFileURL(path).href) },
    });
    return code;
  } finally {
    // esbuild's process would otherwise hold its memory for as long as the server runs.
    if (--compiling === 0) idle = setTimeout(() => void esbuild.stop(), 1000).unref();
  }
}

export const load: LoadHook = async (url, context, next) => {
  if (isTypescript(url)) {
    return { format: 'module', source: await compileTypescript(fileURLToPath(url)), shortCircuit: true };
  }
  const loaded = await next(url, context);
  if (!siteFiles.has(url) || loaded.format !== 'module') return loaded;
  return { ...loaded, source: await readText(fileURLToPath(url)) };
};
