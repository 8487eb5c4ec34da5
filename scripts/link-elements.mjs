// esbuild writes an entry point that only imports the core, and chunks that import more chunks: a round trip each.
// This makes the core the entry point, and has each `import()` ask at once for all the files that it needs.
// Replaced code is padded to its length, and new code goes at the end, so that source maps stay right.
import { basename } from 'node:path';
import { minify } from 'terser';

const MAP_COMMENT = /\/\/# sourceMappingURL=.*\n?$/;
const HASH = /-([A-Z0-9]{8})\.js$/;
const IMPORTS = /import\{([^}]*)\}/;
const EXPORTS = /export\{([^}]*)\};/;
const LIT_NOTICE = '/*! Holds Lit, © Google LLC, BSD-3-Clause */';

/** `a as b,c` gives `[['a', 'b'], ['c', 'c']]`. */
const pairsOf = (list) => list.split(',').map((item) => [item.split(' as ')[0], item.split(' as ').at(-1)]);

function replaceInPlace(code, pattern, replace) {
  return code.replace(pattern, (old, ...groups) => {
    const replacement = replace(...groups);
    if (replacement.length > old.length) throw new Error(`"${replacement}" does not fit in the place of "${old}".`);
    return replacement.padEnd(old.length);
  });
}

/** The names of the files that a file imports, directly or not. */
function importsOf(name, outputs) {
  const direct = outputs.get(name).imports.filter(({ kind }) => kind === 'import-statement');
  return new Set(direct.flatMap(({ path }) => [basename(path), ...importsOf(basename(path), outputs)]));
}

/** The paths stay literal, for a page's own bundler. */
function importAtOnce(code, name, outputs) {
  const present = importsOf(name, outputs).add(name);
  const loaders = [];
  const replaced = replaceInPlace(code, /import\("\.\/([\w-]+\.js)"\)/g, (target) => {
    const files = [target, ...importsOf(target, outputs)].filter((file) => file === target || !present.has(file));
    const imports = files.map((file) => `import("./${file}")`);
    if (files.length === 1) return imports[0];
    const loader = `load$${loaders.length}`;
    loaders.push(`async function ${loader}(){return(await Promise.all([${imports}]))[0]}`);
    return `${loader}()`;
  });
  return replaced + loaders.join('');
}

/**
 * Chunks cannot import the entry point: a page may have loaded it as `comptex.js?v=2`, and they would get a second copy.
 * So it hands them its exports as a list, in a global named after the build. None of them is ever assigned again.
 */
function linkChunk(code, core) {
  const place = ([name, local]) => `${core.exports.findIndex((pair) => pair[1] === name)}:${local}`;
  return replaceInPlace(code, new RegExp(`import(?:\\{([^}]*)\\}from)?"\\./${core.name}";`, 'g'), (list) =>
    list ? `const{${pairsOf(list).map(place)}}=${core.global};` : '',
  );
}

/** `stub` is esbuild's entry point, which says what is public. */
function linkEntry(code, stub, core) {
  const inCore = new Map(core.exports.map(([local, name]) => [name, local]));
  const inStub = new Map(pairsOf(IMPORTS.exec(stub)[1]).map(([name, local]) => [local, inCore.get(name)]));
  const published = pairsOf(EXPORTS.exec(stub)[1]).map(([local, name]) => `${inStub.get(local)} as ${name}`);
  return `${replaceInPlace(code, EXPORTS, () => '')}${core.global}??=[${[...inCore.values()]}];export{${published}};`;
}

/** Terser saves 3 % more than esbuild, but is too slow for more than the first load. */
function minifyAgain(code, map) {
  const format = { comments: false, preamble: LIT_NOTICE };
  return minify(code, {
    module: true,
    ecma: 2022,
    compress: { passes: 3 },
    format,
    sourceMap: { content: map, includeSources: true },
  });
}

/** Takes esbuild's result. Answers the text of each file to write, by name. */
export async function linkElements({ outputFiles, metafile }, entry) {
  const built = new Map(outputFiles.map(({ path, text }) => [basename(path), text]));
  const outputs = new Map(Object.entries(metafile.outputs).map(([path, output]) => [basename(path), output]));
  const [name, ...others] = importsOf(entry, outputs);
  if (!name || others.length) throw new Error(`${entry} should import one chunk, the core.`);
  // The core's hash covers every chunk, and each depends on it. One hash for all weighs less than forty.
  const [ending, hash] = HASH.exec(name);
  const core = { name, global: `self.cx${hash}`, exports: pairsOf(EXPORTS.exec(built.get(name))[1]) };
  const chunks = [...built.keys()].filter((one) => HASH.test(one) && one !== name);
  const renamed = (chunk) => chunk.replace(/^chunk/, chunks.indexOf(chunk)).replace(HASH, ending);
  if (new Set(chunks.map(renamed)).size < chunks.length)
    throw new Error('Two modules that load on demand share a name.');

  const rename = (code) => replaceInPlace(code, /"\.\/([\w-]+-\w{8}\.js)"/g, (chunk) => `"./${renamed(chunk)}"`);
  const codeOf = (one) => importAtOnce(built.get(one).replace(MAP_COMMENT, ''), one, outputs);
  const files = new Map();
  const add = (file, code, map) =>
    files.set(`${file}.map`, map).set(file, `${code}\n//# sourceMappingURL=${file}.map\n`);
  for (const chunk of chunks) add(renamed(chunk), rename(linkChunk(codeOf(chunk), core)), built.get(`${chunk}.map`));
  // For hosted pages, which preload what a step needs.
  const filesOf = (chunk) => [chunk, ...importsOf(chunk, outputs)].filter((one) => one !== name).map(renamed);
  const modules = chunks.filter((chunk) => outputs.get(chunk).entryPoint);
  files.set(
    'chunks.json',
    JSON.stringify(Object.fromEntries(modules.map((one) => [one.replace(HASH, ''), filesOf(one)]))),
  );
  // Last, so that a running server never gives out an entry point whose chunks are missing.
  const { code, map } = await minifyAgain(
    rename(linkEntry(codeOf(name), built.get(entry), core)),
    built.get(`${name}.map`),
  );
  return add(entry, code, map);
}
