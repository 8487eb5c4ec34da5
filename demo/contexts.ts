// What each page of the portal lists, with <comptex-catalog context="…">.
import type { Config } from 'comptex';

export const contexts: Config['contexts'] = {
  guests: [
    'visitor',
    'researcher',
    { step: 'forgotten-password', show: { guest: true } },
    // For all, since the portal is another site: its calls carry no cookie, so everyone there counts as a guest.
    'change-password',
  ],
  // A step with `acls` is listed only to those whom they admit.
  staff: [
    'invite',
    'manage',
    'close',
    'import',
    { step: 'profile', show: { group: ['staff', 'managers', 'moderators'] } },
  ],
};
