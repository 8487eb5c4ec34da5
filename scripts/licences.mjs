// The licences of the packages whose code is inside a bundle.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying|third.party)/i.test(file));
  if (!files.length) throw new Error(`${name} is bundled, and has no licence file to ship.`);
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return [`# ${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** `metafile` is esbuild's. */
export function licencesOf(metafile) {
  // That file is cut from the package's data, and imports nothing of it.
  const sources = Object.keys(metafile.inputs).map((path) =>
    path.endsWith('model/phone-plans.ts') ? 'node_modules/libphonenumber-js' : path,
  );
  const folders = sources.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const notices = [...new Set(folders)].map(noticeOf).sort();
  return `${['dist/elements holds code and data from these packages.', ...notices].join('\n\n')}\n`;
}
