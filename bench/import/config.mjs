// The site that the benchmark imports into. It comes from the built package, and gets its places in BENCH_CONFIG.
import { acl, actions, converters } from '../../dist/backend/index.js';
import { preset } from '../../dist/model/index.js';

const { ldap, dataDir } = JSON.parse(process.env.BENCH_CONFIG);

const acls = [acl.ldapGroup('managers')];
const attrs = {
  givenName: preset.givenName,
  sn: preset.sn,
  mail: preset.mail,
  birthDay: preset.birthDay,
  departmentNumber: {
    title: 'Department',
    oneOf: [
      { const: 'history', title: 'History' },
      { const: 'law', title: 'Law' },
      { const: 'physics', title: 'Physics' },
    ],
  },
};
const importing = { initialStep: true, allow_many: true, acls, attrs };

export default {
  dataDir,
  audit: process.env.BENCH_AUDIT ? { acls, keep_days: 730 } : undefined,
  ldap: { ...ldap, attributes: { birthDay: { name: 'businessCategory', converter: converters.tagged('BORN') } } },
  steps: {
    createCompte: { ...importing, action_post: actions.chain([actions.genLogin, actions.createCompte]) },
    createCompteSafe: { ...importing, action_post: actions.createCompteSafe, next: 'duplicate' },
    duplicate: { acls, attrs, action_post: actions.createCompte },
  },
};
