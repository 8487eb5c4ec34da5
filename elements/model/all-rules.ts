// Whatever runs the model outside the elements imports this, and so never waits for a rule.
import * as lists from './check-list.ts';
import { addRules } from './on-demand.ts';
import * as contacts from './read-contact.ts';
import * as files from './read-file.ts';
import * as phones from './read-phone.ts';

addRules({ ...lists, ...contacts, ...files, ...phones });
