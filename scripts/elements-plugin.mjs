// Keeps the first load of the elements to one file, without the whitespace that minifiers leave in templates.
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { build, transformSync } from 'esbuild';
import { cssTarget } from './compat/browsers.mjs';
import { linkElements } from './link-elements.mjs';

/** The line breaks go after the template, so that source maps keep their line numbers. */
function minifyCss(template, rules) {
  const lineBreaks = template.replace(/[^\n]/g, '');
  return `css\`${transformSync(rules, { loader: 'css', minify: true, target: cssTarget }).code.trim()}\`${lineBreaks}`;
}

/** An absolute path would go into the source maps, and give each machine its own chunk names. */
function fromFile(path, target) {
  return `./${relative(dirname(path), target).replaceAll('\\', '/')}`;
}

export async function elementsPlugin(entry) {
  const options = { bundle: true, splitting: true, format: 'esm', write: false, metafile: true, outdir: 'unused' };
  const { metafile } = await build({ ...options, entryPoints: [entry], logLevel: 'silent' });
  const entries = Object.values(metafile.outputs).flatMap(({ entryPoint }) => entryPoint ?? []);
  const onDemand = new Set(entries.filter((path) => path !== entry).map((path) => resolve(path)));

  async function load({ path }) {
    const source = (await readFile(path, 'utf8')).replace(/\bcss`([^`$\\]*)`/g, minifyCss).replace(/^ +/gm, '');
    // esbuild makes a chunk for each set of entry points that share a module. When all reach the whole core, that is one.
    const reachCore = onDemand.has(path) ? `import ${JSON.stringify(fromFile(path, entry))};` : '';
    return { contents: reachCore + source, loader: 'ts' };
  }

  async function write(result, outdir) {
    const { outputs } = result.metafile;
    const main = Object.keys(outputs).find((path) => outputs[path].entryPoint === entry);
    const files = await linkElements(result, basename(main));
    await mkdir(outdir, { recursive: true });
    for (const [name, text] of files) await writeFile(join(outdir, name), text);
    // The build removes the files that this does not name.
    result.metafile.outputs = Object.fromEntries([...files.keys()].map((name) => [`${outdir}/${name}`, {}]));
  }

  function setup(bundler) {
    bundler.initialOptions.write = false;
    bundler.onLoad({ filter: /\.ts$/ }, load);
    bundler.onEnd((result) => (result.errors.length ? undefined : write(result, bundler.initialOptions.outdir)));
  }

  return { name: 'elements', setup };
}
