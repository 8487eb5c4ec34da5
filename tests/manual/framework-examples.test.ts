// The React and Vue examples, compiled and run with the real libraries in their development builds, which warn.
import assert from 'node:assert/strict';
import { build } from 'esbuild';
import { compileScript, parse } from 'vue/compiler-sfc';
import { press, sees } from '../../demo/testing/demo.ts';
import { askAsGuest, portalPage, visit } from './browser.ts';
import { claim, codeOf, example } from './examples.ts';
import { serve } from './site.ts';
import { files, installedFolder, onLoopback } from './surroundings.ts';

const scriptTag = 'frameworks.md#react-vue-and-uportal html';
const vueOptions = 'frameworks.md#vue js';
claim(scriptTag, vueOptions);

const react = (code) => ({
  'App.tsx': code,
  'main.tsx': `import { StrictMode } from 'react';
    import { createRoot } from 'react-dom/client';
    import App from './App.tsx';
    createRoot(document.querySelector('main')).render(<StrictMode><App /></StrictMode>);`,
});

function vue(code) {
  // Vite's plugin hands these options to the same compiler.
  const viteConfig = new Function(
    'vue',
    codeOf(vueOptions)
      .replace(/^import .*/, '')
      .replace('export default', 'return'),
  );
  const templateOptions = viteConfig((options) => options).plugins[0].template;
  const { descriptor } = parse(code, { templateParseOptions: templateOptions.compilerOptions });
  return {
    'App.js': compileScript(descriptor, { id: 'app', inlineTemplate: true, templateOptions }).content,
    'main.tsx': `import { createApp } from 'vue';\nimport App from './App.js';\ncreateApp(App).mount('main');`,
  };
}

/** `when` says whether the elements are defined before the app renders, or after, or come in the app's own bundle. */
async function open(t, sources, when: 'before' | 'after' | 'bundled') {
  const site = await serve(t, {});
  const folder = installedFolder(sources);
  const flags = ['__VUE_OPTIONS_API__', '__VUE_PROD_DEVTOOLS__', '__VUE_PROD_HYDRATION_MISMATCH_DETAILS__'];
  const { outputFiles } = await build({
    stdin: {
      contents: `${when === 'bundled' ? "import 'comptex/elements';" : ''} import './main.tsx';`,
      resolveDir: folder,
    },
    ...{ bundle: true, write: false, format: 'esm', jsx: 'automatic' },
    define: Object.fromEntries(flags.map((flag) => [flag, 'false'])),
  });
  const app = `/app-${files.size}.js`;
  const body = outputFiles[0].text.replace('step: "guest"', when === 'bundled' ? `$&, api: "${site.url}/api"` : '$&');
  files.set(app, { type: 'text/javascript', body });
  const script = when === 'before' ? onLoopback(codeOf(scriptTag), site.url) : '';
  const page = await visit(t, portalPage(`${script}<script type="module" src="${app}"></script><main></main>`));
  // The page has loaded, so the app has run.
  if (when === 'after') {
    await page.addScriptTag({ type: 'module', url: `${site.url}/elements/comptex.js` });
  }
  return page;
}

for (const [id, compile] of [
  ['frameworks.md#react jsx', react],
  ['frameworks.md#vue vue', vue],
]) {
  for (const when of ['before', 'bundled']) {
    example(id, `the app hears of the request (elements ${when})`, async (t, code) => {
      const page = await open(t, compile(code), when);
      await askAsGuest(page);
      await sees(page, 'Welcome to the campus, Ada.');
    });
  }
}

for (const [id, compile] of [
  ['frameworks.md#a-form-without-a-backend jsx', react],
  ['frameworks.md#vue vue 2', vue],
]) {
  for (const when of ['before', 'after']) {
    example(id, `values go both ways, and half-typed text stays (elements ${when})`, async (t, code) => {
      const page = await open(t, compile(code), when);
      const [name, mail] = [page.getByLabel('Given name'), page.getByLabel('Email address')];
      await mail.pressSequentially('ada@');
      await name.press('End');
      await name.pressSequentially(' Jo ');
      await sees(page, 'Hello Ada Jo.');
      assert.deepEqual([await name.inputValue(), await mail.inputValue()], ['Ada Jo ', 'ada@']);
      await press(page, 'Clear');
      await page.waitForFunction(`!document.querySelector('comptex-step').v.givenName`);
      assert.equal(await name.inputValue(), '');
    });
  }
}

example('frameworks.md#with-typescript tsx', 'the typed listener gets the outcome', async (t, code) => {
  const page = await open(t, react(code), 'before');
  const logged = page.waitForEvent('console', (line) => line.text() === 'submitted');
  await askAsGuest(page);
  await logged;
});
