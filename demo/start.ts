// `npm start`
import { startDemo } from './server.ts';

function stop(message: string): never {
  console.error(message);
  process.exit(1);
}

const { PORT, DATA_DIR } = process.env;
const port = Number(PORT || 8080);
if (!Number.isInteger(port) || port < 0 || port > 65535) stop(`PORT must be a number from 0 to 65535, not "${PORT}".`);

/** The log as plain lines: nobody parses the demo's. */
function write(line: string): void {
  const { msg, level, err } = JSON.parse(line) as { msg?: string; level: string; err?: unknown };
  if (err || level !== 'info' || /^(Store|Directory|Mail transport):/.test(msg ?? '')) console.log(msg, err ?? '');
}

const demo = await startDemo({
  port,
  log: { write },
  withGuests: true,
  overrides: DATA_DIR ? { dataDir: DATA_DIR } : {},
}).catch((error: NodeJS.ErrnoException) =>
  stop(
    error.code === 'EADDRINUSE'
      ? `Port ${port} is in use. Choose another, like this: PORT=${port + 1} npm start`
      : error.message,
  ),
);
console.log(`\nThe Comptex demo is at ${demo.portalUrl}/`);

for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void demo.close());
