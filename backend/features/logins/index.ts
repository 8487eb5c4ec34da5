// Keeps system names, and logins that someone has had, from being given. docs/rights.md describes it.
import { z } from 'zod';
import type { Feature } from '../feature.ts';
import { recordEarlierLogins } from './earlier.ts';
import { withReservedLogins } from './reserved.ts';

export interface LoginsConfig {
  /** Logins that are never generated, beside system names such as `root` and `postmaster`. */
  reservedLogins?: string[];
}

export const logins: Feature<LoginsConfig> = {
  config: { reservedLogins: z.array(z.string().trim().min(1)).optional() },
  people: (people, { store }, { steps, reservedLogins = [] }) =>
    withReservedLogins(people, { records: store.expiring, steps, reservedLogins }),
  jobs: ({ store, people }, { ldap }) => [
    {
      name: 'earlier-logins',
      run: (signal) => recordEarlierLogins(store.expiring, people, ldap?.requestAttribute ?? 'description', signal),
    },
  ],
};
