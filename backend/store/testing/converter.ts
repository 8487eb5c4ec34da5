// A process that lists every pending request, and so converts the old ones: `converter.ts <dataDir> [url]`.
import { openStore } from '../open.ts';

const [dataDir = '', url] = process.argv.slice(2);
const store = await openStore(url ? { url } : undefined, { dataDir });
const listed = await store.listPending({ filter: {}, limit: 1000 });
await new Promise((resolve) => process.stdout.write(`${listed.length}\n`, resolve));
await store.close();
