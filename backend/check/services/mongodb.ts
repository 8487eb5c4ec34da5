import { anything, certificate, KnownFailure, type Trial } from './trial.ts';

export function mongodb(url: string): Trial {
  const checkAccount = 'Check the user, the password and authSource in mongodb.url, and that the user has readWrite.';
  return {
    service: 'store',
    target: `MongoDB at ${url.replace(/^[^/]*\/\/(.*@)?/s, '').replace(/\?.*/s, '')}`,
    async run() {
      const { connectLazily } = await import('../../store/mongo-connection.ts');
      const connection = connectLazily(url, async () => {});
      const { authInfo } = await connection
        .use(async (db) => {
          // A server answers `ping` to anyone, and a read only to those who have rights.
          await db.collection('sv').findOne({}, { projection: { _id: 1 } });
          return db.command({ connectionStatus: 1, showPrivileges: true });
        })
        .finally(connection.close);
      const privileges = authInfo.authenticatedUserPrivileges as { actions: string[] }[];
      const mayWrite = privileges.some(({ actions }) => actions.includes('insert') || actions.includes('anyAction'));
      if (privileges.length > 0 && !mayWrite)
        throw new KnownFailure('The account may read, but may not write', checkAccount);
      return 'It lets the requests be read.';
    },
    advice: [
      [/auth/i, checkAccount],
      [
        certificate[0],
        "Give the authority's certificate as tlsCAFile in mongodb.url, and use a host name that the server's has.",
      ],
      [/closed|ECONNRESET/, 'Check mongodb.url: a server that wants TLS hangs up without tls=true.'],
      [/wire version/, 'Upgrade the server to MongoDB 4.4 or later.'],
      [anything, 'Check mongodb.url, and that the server runs and can be reached from here.'],
    ],
  };
}
