// A campus where guests are imported, and where those who look like an account wait for a decision.
import { preset } from '../../../../elements/model/index.ts';
import { actions } from '../../../all-actions.ts';
import { converters } from '../../../directory/converters.ts';
import { byDepartment, central, onCampus, startCampus } from '../../../testing/campus.ts';

export const attrs = {
  givenName: preset.givenName,
  sn: preset.sn,
  mail: preset.mail,
  birthDay: { ...preset.birthDay, optional: true },
  departmentNumber: { title: 'Department', oneOf: [{ const: 'law' }, { const: 'maths' }] },
  lastDay: { title: 'Last day', uiType: 'date', optional: true },
};
const acls = [...byDepartment, ...central];
export const open = {
  initialStep: true,
  allow_many: true,
  attrs,
  action_post: actions.createCompteSafe,
  next: 'check',
};
export const importing = { ...open, acls };

export const guest = (givenName, more?) => ({
  givenName,
  sn: 'Doe',
  mail: `${givenName.toLowerCase()}@example.org`,
  departmentNumber: 'law',
  ...more,
});
export const said = ({ $row }) => $row?.remarks?.map(({ message }) => message) ?? [];
export const remarkCodes = ({ $row }) => $row?.remarks?.map(({ code }) => code) ?? [];

export async function startGuests(t, steps = {}, config = {}) {
  const check = {
    acls,
    labels: { title: 'May have an <i>account</i>' },
    attrs: { ...attrs, duplicate: { uiType: 'homonym', optional: true } },
    action_post: actions.createCompte,
    reject_reason: 'optional',
    return_to: 'correct',
  };
  const birthDay = { name: 'businessCategory', converter: converters.tagged('BORN') };
  const ldap = { ...onCampus({ steps: {} }).ldap, attributes: { birthDay } };
  const site = await startCampus(t, {
    ldap,
    steps: { many: importing, check, correct: { attrs }, ...steps },
    ...config,
  });
  const send = async (body, { step = 'many', query = '', as = 'cora' } = {}) =>
    (await site.call('PUT', `/api/comptes/new_many/${step}?${query}`, { body, as: as || undefined })).body;
  return {
    ...site,
    send,
    preview: (body, options?) => send(body, { ...options, query: `dry_run&${options?.query ?? ''}` }),
  };
}
