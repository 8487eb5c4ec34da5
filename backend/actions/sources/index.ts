import { branch } from './branch.ts';
import { people } from './people.ts';

/** Ready-made `oneOf_async` functions. */
export const sources = { people, branch };
