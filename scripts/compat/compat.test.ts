// Keeps docs/browsers.md true. It reads the built elements, so build them first.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { parse } from 'acorn';
import { build } from 'esbuild';
import { stylesheet } from '../../backend/pages/stylesheet.ts';
import { temporaryFolder } from '../../backend/testing/campus.ts';
import { oldestBrowsers, oldestParsers } from './browsers.mjs';
import { tooNewInScripts } from './in-scripts.mjs';
import { tooNewInStyles } from './in-styles.mjs';
import { data, firstVersion, isTooNew } from './support.mjs';

/** Uses that do no harm in a browser without them, each with the reason. */
const harmless = {
  ...Object.fromEntries(
    ['Factory.createPolicy', 'Factory.getAttributeType', '.createHTML', '.createScriptURL'].map((name) => [
      `TrustedTypePolicy${name}`,
      'Lit and DOMPurify first look whether there are Trusted Types.',
    ]),
  ),
  'node_modules/jsep/dist/jsep.js: SharedStorage.run': 'A method of its own has this name.',
  'elements/model/url-values.ts: URLSearchParams.size': 'Only a shortcut.',
  'CanvasRenderingContext2D.imageSmoothingQuality': 'A picture is a little less smooth.',
  'HTMLVideoElement.playsInline': 'Only Safari needs it.',
  'content-visibility': 'A very long form shows later.',
  'contain-intrinsic-block-size': 'It goes with content-visibility.',
  'field-sizing': 'A read-only text scrolls in its box.',
  'break-after: avoid': 'A printed heading may end a page.',
  'scrollbar-width': 'The scroll bar shows.',
  'mask-image': 'The build adds its prefix.',
  'user-select': 'The build adds its prefix.',
  'elements/fields/widths.ts: :has': 'Cells stack, and boxes are not level beside an error.',
  'elements/fields/checkboxes.ts: :has': 'The hint is under the boxes.',
  'elements/fields/files/styles.ts: :has': 'A little more space.',
  'elements/fields/homonym/styles.ts: :has': 'The chosen account has its radio button and no border.',
  'elements/fields/styles.ts: :has': 'Radio buttons wrap.',
  'elements/step/pages/styles.ts: :has': 'The title keeps its size.',
  'elements/step/section-element.ts: :has': 'A little less space.',
  'backend/pages/stylesheet.ts: :has': 'After an idle sign-out, the name stays in the header until the next page.',
};

const read = (path) => readFileSync(path, 'utf8');
const harmful = (uses) => uses.filter((use) => !harmless[use] && !harmless[use.replace(/^.*?: /, '')]);

/** All that goes into the bundle, libraries included. */
const { metafile } = await build({
  entryPoints: ['elements/index.ts'],
  bundle: true,
  write: false,
  metafile: true,
  format: 'esm',
});
const sources = Object.keys(metafile.inputs).filter((path) => /\.[cm]?[jt]s$/.test(path));

test('the elements and their libraries use no built-in that the oldest browsers lack', () => {
  const code = `
    AbortSignal.any([]), Promise.any([]), [1].toSorted(), new Map().keys().map(String), [1].map(String);
    document.body.ariaLabel = ({ role: '' }).role;
    Object.assign(document.body, { role: 'img', id: 'a' }).matches(':dir(rtl)');
    new CompressionStream('gzip'), requestIdleCallback(() => {});
    export const untyped = (set) => set.isSubsetOf(set);`;
  const sample = join(temporaryFolder({ 'sample.js': code }), 'sample.js');
  const uses = tooNewInScripts([sample, ...sources]);
  const isSample = (use) => use.includes('sample.js');
  assert.deepEqual(
    uses
      .filter(isSample)
      .map((use) => use.replace(/^.*?: /, ''))
      .sort(),
    [
      ':dir',
      'AbortSignal.any',
      'Element.ariaLabel',
      'Element.role',
      'Iterator.map',
      'Set.isSubsetOf',
      'requestIdleCallback',
    ],
  );
  assert.deepEqual(harmful(uses.filter((use) => !isSample(use))), []);
});

test('the stylesheets rely on nothing that the oldest browsers lack', () => {
  const sample = `a:has(b) { color: light-dark(red, blue); field-sizing: content; display: grid }
    @starting-style { a { color: red } }
    @supports (color: light-dark(red, red)) { a:dir(rtl) { color: red } }`;
  assert.deepEqual(tooNewInStyles(sample), [':has', 'light-dark()', 'field-sizing', '@starting-style']);

  const cssOf = (path) => [...read(path).matchAll(/\bcss`([^`]*)`/g)].map(([, css]) => css.replace(/\$\{.*?\}/g, ''));
  const sheets = [
    ...sources.filter((path) => path.startsWith('elements/')).map((path) => [path, cssOf(path).join('')]),
    ['backend/pages/stylesheet.ts', stylesheet],
    ['demo/pages/portal.css', read('demo/pages/portal.css')],
  ];
  assert.deepEqual(harmful(sheets.flatMap(([path, css]) => tooNewInStyles(css).map((use) => `${path}: ${use}`))), []);
});

/** Of ES2022, what `oldestParsers` refuse. acorn itself refuses all that is later. */
function lateSyntaxIn(node) {
  if (!node || typeof node !== 'object') return [];
  const late = [];
  if (node.type === 'StaticBlock') late.push('a static block');
  if (node.operator === 'in' && node.left.type === 'PrivateIdentifier') late.push('#name in');
  if (node.regex?.flags.includes('d') || /\(\?<[=!]/.test(node.regex?.pattern)) late.push(node.raw);
  return [...late, ...Object.values(node).flatMap(lateSyntaxIn)];
}

test('much older browsers can parse the first script, and so show its message', () => {
  const lateIn = (code) => lateSyntaxIn(parse(code, { ecmaVersion: 2022, sourceType: 'module' }));
  assert.deepEqual(lateIn('class A { #a; static { #a in /(?<=a)/ } }'), ['a static block', '#name in', '/(?<=a)/']);
  assert.deepEqual(lateIn(read('dist/elements/comptex.js')), []);

  const { classes, operators } = data.javascript;
  const used = [
    classes.private_class_methods,
    classes.private_class_fields,
    classes.static.class_fields,
    operators.nullish_coalescing_assignment,
  ];
  for (const feature of used) assert.ok(feature.__compat && !isTooNew(feature, oldestParsers));
});

test('the message shows exactly below the versions that the manual states', () => {
  const asked = [data.api.ElementInternals, data.javascript.builtins.Array.toSorted, data.css.types.color['color-mix']];
  const manual = read('docs/browsers.md');
  for (const [browser, version] of Object.entries(oldestBrowsers)) {
    assert.equal(Math.max(...asked.map((feature) => firstVersion(feature, browser))), Number(version));
    assert.match(manual, new RegExp(`^\\| ${browser}[^|]*\\| ${version} +\\| ${oldestParsers[browser]} `, 'im'));
  }
});
