// The rules that few forms use. A browser loads those that its form needs, and all-rules.ts gives a server all of them.
import type * as lists from './check-list.ts';
import type * as contacts from './read-contact.ts';
import type * as files from './read-file.ts';
import type * as phones from './read-phone.ts';

/** By the name of their file. */
export type RuleModule = 'check-list' | 'read-contact' | 'read-file' | 'read-phone';

/** Only the rules that have loaded are there: `needsOf` tells which a form needs. */
export const rules = {} as typeof lists & typeof contacts & typeof files & typeof phones;

export const addRules = (module: object): unknown => Object.assign(rules, module);
