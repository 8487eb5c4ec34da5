import { createRequire } from 'node:module';
import type Handlebars from 'handlebars';

// Found now, so that a broken install stops the start and not a decision.
const path = createRequire(import.meta.url).resolve('handlebars');

/** On demand, since a site may send no mail. It is `require`, since templates are checked synchronously. */
export function loadHandlebars(): typeof Handlebars {
  return createRequire(import.meta.url)(path) as typeof Handlebars;
}
