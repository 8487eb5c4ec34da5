// The suites that the other directories pass.
import { nestedContract, nestedLdif } from '../../../backend/acl/testing/nested-contract.ts';
import { provisioningContract } from '../../../backend/actions/testing/provisioning-contract.ts';
import { directoryContract } from '../../../backend/directory/testing/directory-contract.ts';
import { openOnSamba } from '../../../backend/directory/testing/sites.ts';
import { asDomainLdif } from '../../../backend/testing/domain-ldif.ts';
import { startSamba } from '../../../backend/testing/samba.ts';

directoryContract('Samba', openOnSamba, { isDomain: true });
provisioningContract('Samba', (ldif) => startSamba({ ldif: asDomainLdif(ldif) }), { isDomain: true });
nestedContract('Samba', () => openOnSamba(nestedLdif(), { nestedGroups: true }));
