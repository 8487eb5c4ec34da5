import type { Directory } from './directory.ts';

/** Fencing: throws when its caller's lease on the request has gone to someone else. */
export type Fence = () => Promise<void>;

/** The same directory, which checks the fence before each write. LDAP cannot make the two atomic. */
export function fencedDirectory(directory: Directory, fence: Fence): Directory {
  return {
    ...directory,
    add: (dn, attributes) => fence().then(() => directory.add(dn, attributes)),
    modify: (dn, changes) => fence().then(() => directory.modify(dn, changes)),
    remove: (dn) => fence().then(() => directory.remove(dn)),
    setPassword: (...given) => fence().then(() => directory.setPassword(...given)),
  };
}
