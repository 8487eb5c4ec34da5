// Writes elements/locales/sections.ts out as plain data. A bundler then drops the sections that nothing reads, and gives
// each language's messages a script of their own, although a language is one file in the source.
import { basename, join } from 'node:path';
import { build } from 'esbuild';

async function evaluate(path) {
  const { outputFiles } = await build({ entryPoints: [path], bundle: true, format: 'esm', write: false });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`);
}

/** With `scripts: false`, the bundle has no use for a script for each language, and gets none. */
export function localesPlugin({ scripts = true } = {}) {
  function setup(bundler) {
    let formMessages;
    bundler.onLoad({ filter: /locales[\\/]sections\.ts$/ }, async ({ path }) => {
      const { formMessageLoaders, ...data } = await evaluate(path);
      ({ formMessages } = data);
      const lines = Object.entries(data).map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`);
      const loaders = Object.keys(formMessageLoaders).map((lang) => `${lang}: () => import('messages-${lang}')`);
      if (scripts) lines.push(`export const formMessageLoaders = { ${loaders.join(', ')} };`);
      return { contents: lines.join('\n') };
    });
    // No such file exists. Source maps name it as one, beside the language's own.
    bundler.onResolve({ filter: /^messages-[a-z]+$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, `${path}.js`),
    }));
    bundler.onLoad({ filter: /locales[\\/]messages-[a-z]+\.js$/ }, ({ path }) => ({
      contents: `export default ${JSON.stringify(formMessages[basename(path, '.js').replace('messages-', '')])};`,
    }));
  }

  return { name: 'locales', setup };
}
