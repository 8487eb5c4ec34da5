import { z } from 'zod';
import type { RequestStore } from './store.ts';

const urlExpected = 'expected a URL that starts with mongodb:// or mongodb+srv://';

export const mongodbConfigSchema = z.strictObject({
  // An unset environment variable must not move a site to the embedded store without a word.
  url: z
    .string({ error: `${urlExpected} (leave the whole "mongodb" key out to use the embedded store)` })
    .regex(/^mongodb(\+srv)?:\/\/./, urlExpected),
});

export type MongodbConfig = z.infer<typeof mongodbConfigSchema>;

/** What to tell a site whose URL names no database. Its requests stay where the driver has always put them. */
export function defaultDatabaseWarning(
  config: MongodbConfig | undefined,
): { message: string; suggestion: string } | undefined {
  const [, credentials, name, query] = /^[^/]+\/\/([^/?]*@)?[^/?]*\/?([^?]*)(.*)$/s.exec(config?.url ?? '') ?? [];
  const has = (option: string): boolean => new RegExp(`[?&]${option}=[^&]`, 'i').test(query!);
  if (name !== '' || has('dbName')) return undefined;
  // A database in the URL is also where the account is looked for.
  const keepsAccount = credentials && !has('authSource') && !/authMechanism=(MONGODB-|GSSAPI)/i.test(query!);
  return {
    message: 'mongodb.url names no database, so the requests are in "test", which other programs may use or drop.',
    suggestion: `Write /test after the host to keep those that are there, or /comptex for a new site.${keepsAccount ? ' Add the option authSource=admin with it.' : ''}`,
  };
}

export async function openStore(config: MongodbConfig | undefined, places: { dataDir: string }): Promise<RequestStore> {
  if (config) return (await import('./mongo-store.ts')).openMongoStore(config.url);
  return (await import('./sqlite-store.ts')).openSqliteStore(places.dataDir);
}
