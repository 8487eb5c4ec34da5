// What needs no server. tests/interop/active-directory has the rest, on Samba.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { completeConfig, ldapConfigSchema } from '../config.ts';
import { DirectoryError } from '../directory.ts';
import { createMapping } from '../mapping.ts';
import { activeDirectory } from './active-directory.ts';
import { accountExpiry, readFileTime, toFileTime } from './active-directory-values.ts';

const config = { kind: 'active-directory', uri: 'ldaps://dc.example.org', base: 'dc=example,dc=org' };

test('an end date is the first instant of that day in the zone, whatever its offset or change of time', () => {
  for (const [timeZone, day, instant] of [
    ['UTC', '2027-03-01', '2027-03-01T00:00:00.000Z'],
    ['Europe/Paris', '2027-03-28', '2027-03-27T23:00:00.000Z'],
    ['Asia/Kathmandu', '2027-03-01', '2027-02-28T18:15:00.000Z'],
    ['Pacific/Kiritimati', '2027-03-01', '2027-02-28T10:00:00.000Z'],
    ['Pacific/Tahiti', '2027-03-01', '2027-03-01T10:00:00.000Z'],
    // That day has no midnight there.
    ['America/Santiago', '2026-09-06', '2026-09-06T04:00:00.000Z'],
  ]) {
    const { read, write } = accountExpiry(timeZone);
    const stored = write(day, []);
    assert.deepEqual([new Date(readFileTime(stored[0])).toJSON(), read(stored)], [instant, day], timeZone);
  }
});

test("another tool's end is read as the nearest day and left as it is, and never is no date", () => {
  const { read, write } = accountExpiry('Europe/Paris');
  for (const instant of ['2027-02-28T22:59:59Z', '2027-03-01T00:00:00Z']) {
    const held = [toFileTime(Date.parse(instant))];
    assert.deepEqual([read(held), write('2027-03-01', held)], ['2027-03-01', held]);
  }
  assert.deepEqual([['0'], ['9223372036854775807'], []].map(read), [undefined, undefined, undefined]);
});

test("the site's own mapping takes the place of a default", () => {
  const mappingWith = (attributes) => createMapping(completeConfig({ ...config, attributes }, 'UTC').attributes);
  assert.equal(mappingWith({ endDate: 'employeeType' }).attributeOf('endDate'), 'employeeType');
  const renamed = mappingWith({ expiry: { name: 'accountExpires', endsAccount: true } });
  assert.deepEqual([renamed.endAttrName, renamed.mappedAttrNames.includes('endDate')], ['expiry', false]);
  assert.deepEqual(renamed.toAttributes({ expiry: '1970-01-01' }), { accountExpires: ['116444736000000000'] });
});

test('a config that could set no password is refused', () => {
  const problemOf = (more) => ldapConfigSchema.safeParse({ ...config, ...more }).error?.issues[0].message;
  assert.match(problemOf({ uri: 'ldap://dc.example.org' }), /sets no password without TLS/);
  assert.equal(problemOf({ uri: 'ldap://dc.example.org', startTls: true }), undefined);
  assert.match(ldapConfigSchema.safeParse({ kind: 'active-directory' }).error.issues[0].message, /LDAP server/);
});

test("Windows' wording of a refusal names the attribute too", () => {
  const worded = (code, problem, attribute) =>
    `${code}: AtrErr: DSID-03200BBA, #1:\n\t0: ${code}: DSID-03200BBA, problem 1005 (${problem}), data 0, Att ${attribute}\n`;
  const read = (message) => activeDirectory.readRefusal(new DirectoryError(19, message));
  assert.deepEqual(read(worded('000021C8', 'CONSTRAINT_ATT_TYPE', '90290 (userPrincipalName)')), {
    refusal: 'taken',
    attribute: 'userPrincipalName',
  });
  assert.deepEqual(read(worded('00002082', 'CONSTRAINT_ATT_TYPE', '2b (initials):len 24')), {
    refusal: 'invalid',
    attribute: 'initials',
    reason: 'wrong length or format',
  });
  for (const [resultCode, message, standard] of [
    [68, '00000562: UpdErr: DSID-031A11E2, problem 6005 (ENTRY_EXISTS), data 0', 20],
    [53, '00000561: SvcErr: DSID-031A120C, problem 5003 (WILL_NOT_PERFORM), data 0', 16],
  ]) {
    assert.equal(activeDirectory.standardCode(new DirectoryError(resultCode, message)), standard);
  }
});
