// OpenLDAP, and the servers that keep to the RFCs as it does.
import { resultCodes } from '../directory.ts';
import { everything } from '../filters.ts';
import type { Flavour } from './flavour.ts';

export const openLdap: Flavour = {
  withDefaults: (config) => config,
  personFilter: everything,
  groupFilter: everything,
  // What most Unix tools take.
  longestLogin: 32,
  namesByLogin: true,
  usualBranch: (peopleBase) => peopleBase,
  namesOf: ({ login, loginAttribute }) => [{ attribute: loginAttribute, value: login }],
  otherLogins: () => ({}),
  startingAttributes: () => ({}),
  dnAttribute: 'entryDN',
  leastSizeLimit: 0,
  standardCode: ({ resultCode }) => resultCode,

  readRefusal({ message, resultCode }) {
    const { constraintViolation, valueExists, invalidSyntax, objectClassViolation } = resultCodes;
    if (resultCode === objectClassViolation) {
      return { refusal: 'missing', attribute: /requires attribute '([\w-]+)'/.exec(message)?.[1] };
    }
    if (![constraintViolation, valueExists, invalidSyntax].some((code) => code === resultCode)) return undefined;
    // The `unique` overlay lists every attribute that must be unique, and not the one that is taken.
    if (/unique/i.test(message)) return { refusal: 'taken' };
    return { refusal: 'invalid', attribute: /^(?:\w+ breaks constraint on )?([\w-]+)(?::|$)/.exec(message)?.[1] };
  },
};
