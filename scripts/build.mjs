// Builds dist/. Arguments choose among the parts below; the default is all of them.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { scriptTarget } from './compat/browsers.mjs';
import { elementsPlugin } from './elements-plugin.mjs';
import { licencesOf } from './licences.mjs';
import { localesPlugin } from './locales-plugin.mjs';

/** Old chunks go after the new ones are written, so that a running server always finds its entry point. */
async function bundle(options) {
  const { metafile } = await build({
    bundle: true,
    format: 'esm',
    splitting: true,
    sourcemap: true,
    metafile: true,
    chunkNames: '[name]-[hash]',
    logLevel: 'warning',
    ...options,
  });
  for (const name of readdirSync(options.outdir)) {
    if (!(`${options.outdir}/${name}` in metafile.outputs)) rmSync(join(options.outdir, name), { recursive: true });
  }
  return metafile;
}

function writeJson(name, value) {
  mkdirSync('dist', { recursive: true });
  writeFileSync(join('dist', name), `${JSON.stringify(value, null, 2)}\n`);
}

const parts = {
  async backend() {
    const plugins = [localesPlugin({ scripts: false })];
    await bundle({ entryPoints: ['elements/model/index.ts'], outdir: 'dist/model', platform: 'neutral', plugins });
    await bundle({
      entryPoints: {
        index: 'backend/index.ts',
        original: 'backend/original/index.ts',
        cli: 'backend/cli/main.ts',
        // These two run in threads of their own, which load them by name.
        'module-hooks': 'backend/cli/module-hooks.ts',
        'xlsx-worker': 'backend/features/import/xlsx-worker.js',
      },
      outdir: 'dist/backend',
      platform: 'node',
      target: 'node20.19',
      packages: 'external',
    });
  },
  async elements() {
    const entry = 'elements/index.ts';
    const plugins = [localesPlugin(), await elementsPlugin(entry)];
    const options = { outdir: 'dist/elements', ...scriptTarget, minify: true, plugins };
    const metafile = await bundle({ entryPoints: { comptex: entry }, ...options });
    writeFileSync('dist/third-party-licences.txt', licencesOf(metafile));
  },
  async schema() {
    const { attrsSchema } = await import('./attrs-schema.mjs');
    writeJson('attrs.schema.json', attrsSchema());
  },
  async manifest() {
    const { createManifest } = await import('./manifest/manifest.mjs');
    writeJson('custom-elements.json', createManifest());
  },
  async types() {
    const { writeDeclarations } = await import('./declarations.mjs');
    writeDeclarations('dist/types');
  },
  async playground() {
    const { buildPlayground } = await import('../demo/playground/build.mjs');
    await buildPlayground();
  },
};

const asked = process.argv.slice(2);
for (const name of asked.length ? asked : Object.keys(parts)) {
  if (!Object.hasOwn(parts, name)) throw new Error(`Unknown part "${name}". Parts: ${Object.keys(parts).join(', ')}.`);
  await parts[name]();
}
