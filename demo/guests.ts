// A few fictional guests near their end. Their dates count from the demo's first start, which a seed file cannot say.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { People } from 'comptex';

/** `days` is from today to the first day without access. Nobody has the login `lena`: she has left. */
const guests = [
  { givenName: 'Gina', sn: 'Guest', sponsor: 'stella', days: 5 },
  { givenName: 'Victor', sn: 'Visitor', sponsor: 'stella', days: 24 },
  { givenName: 'Fay', sn: 'Former', sponsor: 'stella', days: -3 },
  { givenName: 'Rosa', sn: 'Resident', sponsor: 'theo', days: 200 },
  { givenName: 'Otto', sn: 'Orphan', sponsor: 'lena', days: 60 },
  { givenName: 'Paul', sn: 'Past', sponsor: 'theo', days: -100 },
];

export async function addGuests(people: People, dataDir: string, timeZone: string): Promise<void> {
  const mark = join(dataDir, 'guests-added');
  if (existsSync(mark)) return;
  const today = Date.parse(new Date().toLocaleDateString('sv', { timeZone }));
  for (const { days, ...names } of guests) {
    const uid = names.givenName.toLowerCase();
    const endDate = new Date(today + days * 86_400_000).toISOString().slice(0, 10);
    const v = { ...names, uid, endDate, mail: `${uid}@example.org`, userPassword: `${uid}-password` };
    if (!(await people.get(uid, []))) await people.create(v);
  }
  writeFileSync(mark, '');
}
