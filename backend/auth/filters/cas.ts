import type { People } from '../../directory/people.ts';
import { ServiceDownError } from '../../errors.ts';
import type { Filter } from '../filter.ts';
import type { CasOptions } from '../options.ts';
import { Refusal } from '../refusal.ts';
import { nameIn, resolveUser } from '../users.ts';
import { askServer } from './server.ts';

/** Anyone can send one, and a real one has a few hundred characters. */
const longestLogoutRequest = 8192;

export function casFilter(options: CasOptions, people: People): Filter {
  const endpoint = (path: string, query: Record<string, string>): string =>
    `${options.url.replace(/\/+$/, '')}/${path}?${new URLSearchParams(query)}`;
  // CAS has no `state` of its own, but it binds the ticket to the whole service URL.
  const serviceOf = (returnUrl: string, state: string): string => `${returnUrl}?${new URLSearchParams({ state })}`;
  const validatePath = options.protocol === 2 ? 'serviceValidate' : 'p3/serviceValidate';

  return {
    redirectFlow: {
      leave: async (returnUrl, state) => ({ url: endpoint('login', { service: serviceOf(returnUrl, state) }) }),

      async comeBack(returnUrl, state, query) {
        const ticket = query.get('ticket');
        if (!ticket) throw new Refusal(401, 'refusedByServer', { reason: 'no ticket' });
        const { readValidation } = await import('./cas-xml.ts');
        const response = await askServer(endpoint(validatePath, { service: serviceOf(returnUrl, state), ticket }));
        const validation = readValidation(await response.text());
        if (validation && 'failure' in validation && validation.failure !== 'INTERNAL_ERROR') {
          throw new Refusal(401, 'refusedByServer', { reason: validation.failure });
        }
        if (!validation || 'failure' in validation || !response.ok) {
          const what = validation && 'failure' in validation ? validation.failure : 'no CAS validation';
          throw new ServiceDownError('sign-in', new Error(`${validatePath} answered ${response.status} with ${what}.`));
        }
        const { attributes } = validation;
        const name = options.userAttribute ? nameIn(attributes, options.userAttribute) : validation.user;
        return { user: await resolveUser(people, options, name, attributes), serverSession: ticket };
      },

      async readLogoutRequest(form) {
        const xml = form.get('logoutRequest') ?? '';
        if (xml.length > longestLogoutRequest)
          throw new Refusal(413, 'signInTooLarge', { limit: longestLogoutRequest });
        const { readSessionIndex } = await import('./cas-xml.ts');
        return readSessionIndex(xml);
      },
    },
    logoutUrl: async (homeUrl) => endpoint('logout', { service: homeUrl }),
  };
}
