// npm run bench -- routes [--only each,files,search,mails] [--match csv2json] [--scale 0.1] [--mongodb] [--slapd]
// --match keeps some cases of `each`, and --scale shrinks the three others. Rows go to stderr as they are measured.
// --mongodb runs `each` on a mongod, and `files` and `mails` on both stores. --slapd runs `each` on slapd.
import { parseArgs } from 'node:util';
import { startMongod } from '../../backend/testing/mongod.ts';
import { measureRoutes } from './each-route.ts';
import { measureFiles } from './files.ts';
import { measureMails } from './mails.ts';
import { measureSearch } from './search.ts';

const parts = new Map([
  ['each', measureRoutes],
  ['files', measureFiles],
  ['search', measureSearch],
  ['mails', measureMails],
]);

const { values } = parseArgs({
  options: {
    only: { type: 'string' },
    match: { type: 'string', default: '' },
    scale: { type: 'string', default: '1' },
    mongodb: { type: 'boolean', default: false },
    slapd: { type: 'boolean', default: false },
  },
});
const asked = values.only?.split(',') ?? (values.match ? ['each'] : [...parts.keys()]);
const scale = Number(values.scale);

function stop(message: string): never {
  console.error(message);
  process.exit(2);
}

if (!asked.every((name) => parts.has(name))) stop(`--only takes some of: ${[...parts.keys()].join()}`);
if (!(scale >= 0.01 && scale <= 10)) stop('--scale takes a number from 0.01 to 10.');

const mongod = values.mongodb ? await startMongod() : undefined;
let databases = 0;
const newMongodb = mongod && (() => ({ url: `mongodb://${mongod.host}/site${++databases}` }));
try {
  for (const name of asked) await parts.get(name)!({ match: values.match, onSlapd: values.slapd, scale, newMongodb });
} finally {
  await mongod?.close();
}
