import { directoryContract } from './testing/directory-contract.ts';
import { adapters } from './testing/sites.ts';

for (const [adapter, open] of Object.entries(adapters)) directoryContract(adapter, open);
