// Access ends with the account, on MongoDB and slapd.
import { accessCases } from '../../../backend/auth/testing/access-cases.ts';
import { startAccounts } from '../../../backend/auth/testing/accounts.ts';
import { withClient } from '../../../backend/testing/mongod.ts';
import { emptyDatabase, ownServer } from './testing/database.ts';

const mongod = await ownServer();

async function start(t, config) {
  const { url } = emptyDatabase(t, mongod.url);
  return { ...(await startAccounts(t, { slapd: {}, mongodb: { url }, ...config })), mongoUrl: url };
}

/** No document passes this validator. As on a full disk, reads and deletions go on. */
async function refuseWrites({ mongoUrl }) {
  const validate = (validator) =>
    withClient(mongoUrl, (client) => client.db().command({ collMod: 'expiring', validator }));
  await validate({ _id: { $exists: false } });
  return () => validate({});
}

accessCases(start, refuseWrites);
