import { adapters } from '../directory/testing/sites.ts';
import { nestedContract, nestedLdif } from './testing/nested-contract.ts';

for (const [adapter, open] of Object.entries(adapters)) {
  nestedContract(`${adapter}, with memberOf`, () => open(nestedLdif(), { nestedGroups: true, memberOf: true }));
  nestedContract(`${adapter}, with groups of each kind`, () =>
    open(nestedLdif({ withOtherKinds: true }), { nestedGroups: true }),
  );
}
