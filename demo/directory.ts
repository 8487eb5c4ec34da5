// Where the demo's attrs go in the directory. It keeps to the schemas that every OpenLDAP has.
import { converters, type Config } from 'comptex';

export const ldap: Config['ldap'] = {
  seed: 'university.ldif',
  objectClasses: ['inetOrgPerson', 'shadowAccount'],
  attributes: {
    endDate: { name: 'shadowExpire', converter: converters.days },
    sponsor: { name: 'manager', converter: converters.person },
    // Those schemas have no place for these two, so they share an attribute. A real site has its own.
    birthDay: { name: 'businessCategory', converter: converters.tagged('BIRTHDAY') },
    birthName: { name: 'businessCategory', converter: converters.tagged('BIRTHNAME') },
  },
};

/** Whoever can change an account's address can reset its password. So no step opens the accounts that have rights. */
export const privilegedGroups = ['moderators', 'managers', 'staff'];
