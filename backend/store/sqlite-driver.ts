// libsql is an optional dependency: npm leaves it out on a platform that it has no build for.
import type Database from 'libsql';

export async function loadSqlite(): Promise<typeof Database> {
  try {
    return (await import('libsql')).default;
  } catch (cause) {
    throw new Error(
      `The embedded store and directory need the package libsql, which does not load on this ${process.platform} ` +
        `${process.arch}. Run \`npm install --include=optional\`. Where libsql has no build, use MongoDB and LDAP.`,
      { cause },
    );
  }
}
