// Asks a server whether it refuses the bind of an account whose `pwdEndTime` has passed.
import { Control } from 'ldapts';
import { DirectoryError } from '../directory.ts';
import type { EndLockSupport } from '../end-lock.ts';
import { everything } from '../filters.ts';
import type { Connections } from './connection.ts';
import type { Schema } from './schema.ts';

/** slapo-ppolicy(5) answers it for an entry that a policy applies to, if the caller may compare its password. */
class UsabilityControl extends Control {
  isAnswered = false;

  constructor() {
    super('1.3.6.1.4.1.42.2.27.9.5.8');
  }

  protected override parseControl(): void {
    this.isAnswered = true;
  }
}

/** `samples` are DNs. A branch stands for its first few entries. */
export async function endLockSupport(
  connections: Connections,
  { attributeTypes }: Schema,
  samples: string[],
): Promise<EndLockSupport> {
  if (attributeTypes.size > 0 && !attributeTypes.has('pwdendtime')) return 'none';
  for (const dn of samples) {
    const control = new UsabilityControl();
    const options = { filter: everything, attributes: ['1.1'], sizeLimit: 5 };
    await connections
      .read((client) => client.search(dn, options, control))
      .catch((error: unknown) => {
        if (!(error instanceof DirectoryError)) throw error;
      });
    if (control.isAnswered) return 'enforced';
  }
  return attributeTypes.size > 0 ? 'unconfirmed' : 'none';
}
