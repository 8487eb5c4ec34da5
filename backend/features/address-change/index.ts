// Tells the former address of an account that it was replaced. docs/rights.md describes it.
import type { Feature } from '../feature.ts';
import { addressChangeTemplate, tellingAddressChanges } from './notice.ts';

export const addressChange: Feature = {
  templates: [addressChangeTemplate],
  directory: (directory, services, { ldap, steps }) => tellingAddressChanges(directory, { ...services, ldap, steps }),
};
