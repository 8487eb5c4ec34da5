import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { after, test } from 'node:test';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { freePort } from '../../backend/testing/server-process.ts';
import { launchChromium, press, sees, signIn } from '../../demo/testing/demo.ts';
import { parsePage } from '../manual/pages.ts';
import { checkout, copyOfWorkingTree, gitUrlOf, install, run, serve } from './testing/consumer.ts';
import { tarballOf, writeFiles } from './testing/consumer.ts';
import * as typedSite from './testing/typed-site.ts';

const repository = await copyOfWorkingTree();
const tarball = tarballOf(repository);
const [fromGit, fromTarball] = await Promise.all([install(gitUrlOf(repository)), tarball.then(install)]);
const sites = { git: fromGit, tarball: fromTarball };
const browser = await launchChromium();
after(() => browser.close());

const packageIn = (site) => join(site, 'node_modules/comptex');
const filesOf = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => statSync(join(folder, name)).isFile())
    .sort();
const read = (name, site = sites.tarball) => readFileSync(join(packageIn(site), name), 'utf8');
const shipped = filesOf(packageIn(sites.tarball));
const manifest = JSON.parse(read('package.json'));
const packageName = (specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];

async function newPage(t) {
  const context = await browser.newContext({ locale: 'en-GB' });
  t.after(() => context.close());
  context.setDefaultTimeout(60_000);
  const page = Object.assign(await context.newPage(), { faults: [] });
  page.on('pageerror', (error) => page.faults.push(error.message));
  page.on('response', (got) => got.status() > 401 && page.faults.push(`${got.status()} ${got.url()}`));
  return page;
}

for (const [source, site] of Object.entries(sites)) {
  const comptex = (...args) => run(site, 'npx', 'comptex', ...args);

  test(`from ${source}: init, check and serve take a request to its account`, async (t) => {
    assert.match(await comptex('--version'), new RegExp(manifest.version));
    const [, password] = /with the password (\w+)/.exec(await comptex('init'));
    await comptex('check', 'comptex.config.ts', '--services');
    writeFiles(site, { 'wrong.config.ts': `export default { steps: { one: { initialStep: true, next: 'two' } } };` });
    await assert.rejects(comptex('check', 'wrong.config.ts'), { code: 1, message: /steps\.one\.next/ });

    const url = await serve(t, site);
    const page = await newPage(t);
    await page.goto(`${url}/request`);
    await page.getByLabel('Given name').fill('Ada');
    await page.getByLabel('Family name').fill('Sample');
    await page.getByLabel('Email address').fill('ada@example.org');
    await page.getByLabel('A student').check();
    await page.locator('button[type=submit]').click();
    await sees(page, 'Thank you, Ada.');
    await page.goto(`${url}/steps`);
    await signIn(page, 'moderator', password);
    await page.getByRole('link', { name: /Sample/ }).click();
    await press(page, 'Approve');
    await sees(page, 'Its login is asample');
    assert.deepEqual(page.faults, []);
    assert.equal((await (await fetch(`${url}/api/openapi.json`)).json()).info.version, manifest.version);
  });

  test(`from ${source}: a bundler takes comptex/elements, with its chunks`, async (t) => {
    const contents = `
      import 'comptex/elements';
      import { preset } from 'comptex/model';
      const attrs = { sn: preset.sn, phones: { title: 'Phones', items: {} }, day: { title: 'Day', uiType: 'dateThreeInputs' } };
      document.body.append(Object.assign(document.createElement('comptex-step'), { attrs, labels: { description: '<i>Sum {{ 1 + 1 }}</i>' } }));`;
    for (const splitting of [true, false]) {
      const outdir = join(site, `bundle-${splitting}`);
      const options = { bundle: true, format: 'esm', minify: true, splitting, outdir, entryNames: 'page' };
      assert.deepEqual(buildSync({ stdin: { contents, resolveDir: site }, ...options }).warnings, []);
      writeFiles(outdir, { 'index.html': '<!doctype html><script type="module" src="page.js"></script><body>' });

      const page = await newPage(t);
      // Playwright answers from the folder: nothing listens at this address.
      await page.route('**/*', (route) => {
        const path = join(outdir, new URL(route.request().url()).pathname);
        return route.fulfill(existsSync(path) ? { path } : { status: 404 });
      });
      await page.goto('http://localhost/index.html');
      await sees(page, 'Sum 2');
      for (const label of ['Family name', 'Month']) await page.getByLabel(label).fill('1');
      await page.locator('[part~=add-button]').waitFor();
      assert.deepEqual(page.faults, []);
    }
  });
}

test('both sources give the same files', () => {
  assert.deepEqual(filesOf(packageIn(sites.git)), shipped);
  for (const name of shipped) assert.ok(read(name, sites.git) === read(name), name);
});

const pages = shipped.filter((name) => name.endsWith('.md'));
/** The files and folders of the repository that a page links to, and the demo's workflows that it names. */
function citedBy(name) {
  const links = parsePage(name, read(name)).links.filter((link) => !/^([a-z]+:|#)/.test(link));
  const named = read(name).match(/(?<=`)demo\/workflows[\w/.-]*(?=`)/g) ?? [];
  return [...links.map((link) => join(dirname(name), link.split('#')[0])), ...named];
}

test('it ships what its manual cites, but for the pages of contributors', () => {
  const missing = pages
    .filter((name) => name !== 'docs/architecture.md')
    .flatMap(citedBy)
    .filter((path) => path !== 'CONTRIBUTING.md' && !existsSync(join(packageIn(sites.tarball), path)));
  assert.deepEqual(missing, []);
});

test('it ships the build, the manual and what that cites, and no other source, test or path of this machine', () => {
  const cited = pages.flatMap(citedBy);
  const isCited = (name) => (cited.includes(name) || cited.includes(dirname(name))) && !name.includes('.test.');
  const expected =
    /^(LICENSE|README\.md|package\.json|bin\/comptex\.js|docs\/[\w-]+\.md|dist\/.*\.(js|map|d\.ts|json|txt))$/;
  const unwanted = /\b(demo|playground|testing|bench)\/|\.test\./;
  assert.deepEqual(
    shipped.filter((name) => !isCited(name) && (!expected.test(name) || unwanted.test(name))),
    [],
  );
  for (const name of shipped.filter((one) => one.startsWith('dist/'))) {
    const text = read(name);
    for (const path of [repository, checkout])
      assert.ok(!text.includes(`${path.replace(/\/$/, '')}/`), `${name} has ${path}`);
    if (!name.endsWith('.map')) continue;
    const foreign = JSON.parse(text).sources.filter(
      (path) => !/^\.\.\/\.\.\/(backend|elements|node_modules)\//.test(path),
    );
    assert.deepEqual(foreign, [], name);
  }
});

test('each export is there, for import and for require', async () => {
  // The source condition is this repository's own: no tool sets it unasked.
  const targetsOf = (target) =>
    typeof target === 'string'
      ? [target]
      : Object.entries(target).flatMap(([key, next]) => (key === 'comptex-source' ? [] : targetsOf(next)));
  for (const target of [...targetsOf(manifest.exports), manifest.customElements, manifest.bin.comptex]) {
    assert.ok(shipped.includes(join(target)), target);
  }
  writeFiles(sites.tarball, {
    'exports.cjs': `
      const tags = require('comptex/custom-elements.json').modules[0].exports.map(({ name }) => name);
      const { definitions } = require('comptex/attrs.schema.json');
      const names = (module) => Object.keys(module).filter((name) => ['createApp', 'preset', 'supann'].includes(name));
      const entries = ['comptex', 'comptex/model', 'comptex/original'];
      Promise.all(entries.map((entry) => import(entry))).then((imported) => {
        const modules = [...imported, ...entries.map((entry) => require(entry))];
        console.log(...modules.flatMap(names), tags.includes('comptex-step'), 'Attr' in definitions);
      });`,
  });
  assert.equal(
    await run(sites.tarball, process.execPath, 'exports.cjs'),
    'createApp preset supann createApp preset supann true true\n',
  );
});

/** By the parser: `ts.preProcessFile` only scans, and takes a backtick in a regular expression for a template. */
function importsOf(name) {
  const file = ts.createSourceFile(name, read(name), ts.ScriptTarget.Latest);
  const found = file.typeReferenceDirectives.map(({ fileName }) => `@types/${fileName}`);
  (function visit(node) {
    const isImportCall = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
    const dynamic = isImportCall ? node.arguments[0] : ts.isImportTypeNode(node) && node.argument.literal;
    const specifier = node.moduleSpecifier ?? dynamic;
    if (specifier && ts.isStringLiteral(specifier)) found.push(specifier.text);
    ts.forEachChild(node, visit);
  })(file);
  return found;
}

test('its dependencies are exactly what its code and types import', () => {
  const imported = shipped
    .filter((name) => /^dist\/(backend|model|types)\/.*\.(js|ts)$/.test(name))
    .flatMap((name) => {
      // A worker thread is given the path of its library.
      const resolved = read(name).matchAll(/createRequire\w*\(import\.meta\.url\)\.resolve\("(.+?)"\)/g);
      return [...importsOf(name), ...[...resolved].map(([, specifier]) => specifier)];
    })
    .filter((specifier) => !specifier.startsWith('.') && !isBuiltin(specifier))
    .map(packageName)
    .filter((name) => name !== 'comptex');
  assert.deepEqual(
    [...new Set(imported)].sort(),
    Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }).sort(),
  );
  for (const site of Object.values(sites)) {
    for (const tool of ['typescript', 'tsx', 'eslint', 'playwright-core'])
      assert.ok(!existsSync(join(site, 'node_modules', tool)), tool);
  }
});

test('it has the licence of each package whose code it bundles', () => {
  const sources = shipped.filter((name) => name.endsWith('.map')).flatMap((name) => JSON.parse(read(name)).sources);
  const bundled = new Set(
    sources
      .filter((path) => path.includes('node_modules/'))
      .map((path) => packageName(path.split('node_modules/').at(-1))),
  );
  assert.ok(bundled.has('lit-html'));
  const notices = read('dist/third-party-licences.txt');
  for (const name of bundled) assert.ok(notices.includes(`\n# ${name} `), name);
  assert.match(notices, /Redistributions in binary form must reproduce/);
});

const resolutions = {
  NodeNext: { module: ts.ModuleKind.NodeNext },
  Bundler: { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler },
};
for (const [resolution, options] of Object.entries(resolutions)) {
  for (const [name, source] of Object.entries(typedSite)) {
    test(`with ${resolution} resolution, a ${name}'s only type errors are its misspelt options`, () => {
      const path = join(sites.tarball, `${name}.mts`);
      writeFiles(sites.tarball, { [`${name}.mts`]: source });
      const settings = { ...options, strict: true, skipLibCheck: false, skipDefaultLibCheck: true, types: [] };
      const host = { ...ts.createCompilerHost(settings), getCurrentDirectory: () => sites.tarball };
      const errors = ts
        .getPreEmitDiagnostics(ts.createProgram([path], settings, host))
        .map(({ file, start, length, messageText }) =>
          file?.fileName === path
            ? source.slice(start, start + length)
            : `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
        );
      assert.deepEqual(errors, source.match(/(?<= \/\/ )\w+$/gm));
    });
  }
}

test('the tarball needs no install script', async () => {
  const site = await install(await tarball, '--ignore-scripts');
  await run(site, 'npx', 'comptex', 'init');
  await run(site, 'npx', 'comptex', 'check', '--services');
});

test('without libsql, a site with MongoDB and LDAP starts, and an embedded one says what it lacks', async (t) => {
  const site = await install(await tarball);
  // What npm leaves on a platform that libsql refuses. `--omit=optional` would take esbuild's binary too.
  for (const name of ['libsql', '@libsql']) rmSync(join(site, 'node_modules', name), { recursive: true });
  assert.equal(manifest.dependencies.libsql, undefined);
  await run(site, 'npx', 'comptex', 'init');
  await assert.rejects(run(site, 'npx', 'comptex', 'serve', '--port', '0'), { message: /need the package libsql/ });

  const [mongo, ldap] = [await freePort(), await freePort()];
  const services = {
    mongodb: { url: `mongodb://127.0.0.1:${mongo}/comptex?serverSelectionTimeoutMS=100` },
    ldap: { uri: `ldap://127.0.0.1:${ldap}`, base: 'dc=example,dc=org' },
  };
  writeFiles(site, { 'comptex.config.ts': `export default { ...${JSON.stringify(services)}, steps: {} };` });
  assert.equal((await fetch(`${await serve(t, site)}/healthz`)).status, 200);
});

test('the command says so when it has not been built', async () => {
  await assert.rejects(run(await copyOfWorkingTree(), process.execPath, manifest.bin.comptex), {
    code: 1,
    stderr: /has not been built[^]*--ignore-scripts=false/,
  });
});
