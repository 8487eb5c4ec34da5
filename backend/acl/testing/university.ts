// A fictional university with the awkward cases: namesakes, odd group names, the three kinds of group.
import { adapters, branch, dnOf, group, groupsBase, person, record, root } from '../../directory/testing/sites.ts';

export const staff = {
  ada: { departmentNumber: ['law'], employeeType: 'staff' },
  bob: { departmentNumber: ['Arts', '12'], employeeType: 'staff' },
  cleo: { departmentNumber: ['R&D (ext)*'], employeeType: 'guest' },
  dan: { departmentNumber: [], employeeType: 'staff' },
  eve: { departmentNumber: ['earth science'], employeeType: 'guest' },
};

const desk = `uid=desk,ou=mailboxes,${root}`;
export const partner = `uid=dan,ou=partners,${root}`;

export const ldif = [
  ...Object.entries(staff).map(([uid, lines]) => person(uid, { ...lines, mail: `${uid}@example.org` })),
  branch('mailboxes'),
  person('desk', { mail: 'desk@example.org' }, desk),
  branch('partners'),
  person('dan-partner', { uid: 'dan' }, partner),
  group('moderators', [dnOf('ada'), dnOf('BOB'), partner]),
  group('with-desk', [dnOf('ada'), desk]),
  group('Doe, Jo (ext)*', [dnOf('cleo')]),
  group('mod-law', [dnOf('ada'), partner]),
  group('MOD-Arts', [dnOf('bob'), dnOf('ada')]),
  group('mod-12', [dnOf('eve')]),
  group('mod-R&D (ext)*', [dnOf('cleo')]),
  record(`cn=mod-earth science,${groupsBase}`, {
    objectClass: 'posixGroup',
    cn: 'mod-earth science',
    gidNumber: '1',
    memberUid: ['dan', 'BOB'],
  }),
  record(`cn=unique,${groupsBase}`, { objectClass: 'groupOfUniqueNames', cn: 'unique', uniqueMember: dnOf('eve') }),
].join('');

export const userOf = (id: string) => ({ id, dn: dnOf(id) });

export const setups = Object.entries(adapters).flatMap(([adapter, open]) =>
  [false, true].map((memberOf) => ({
    name: `${adapter}, ${memberOf ? 'with' : 'without'} memberOf`,
    memberOf,
    open: () => open(ldif, { memberOf }),
  })),
);
