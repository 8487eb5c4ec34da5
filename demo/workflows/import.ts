// A manager imports a list of guests. A row that looks like an existing account waits for a decision.
import { acl, actions, type Attrs, type Step } from 'comptex';
import { preset } from 'comptex/model';
import { privilegedGroups } from '../directory.ts';
import { moderate } from './guest.ts';

const attrs: Attrs = {
  givenName: preset.givenName,
  sn: preset.sn,
  mail: preset.mail,
  birthDay: { ...preset.birthDay, optional: true },
  employeeNumber: { title: 'Badge number', uiType: 'digits', optional: true },
  departmentNumber: {
    title: 'Host department',
    oneOf: [
      { const: 'history', title: 'History' },
      { const: 'law', title: 'Law' },
      { const: 'physics', title: 'Physics' },
    ],
  },
  endDate: {
    title: 'End of the account',
    description: 'From that day on, the account no longer works.',
    uiType: 'date',
    minDate: '+1D',
    maxDate: '+1Y',
    default: '+30D',
  },
};

const managers = [acl.ldapGroup('managers')];
const accepted = moderate.labels?.accepted;
const welcome = actions.sendWelcome();
/** A guest has asked for nothing, so a rejection goes to the manager who imported them. */
const noteImporter = actions.mutate_v((v, req) => void (v.importerMail = req.user?.mail));

export const steps: Record<string, Step> = {
  import: {
    initialStep: true,
    allow_many: true,
    acls: managers,
    labels: {
      title: 'Import guests',
      description:
        'For a conference or a summer school. Each new guest gets an account, and a mail to choose its password.',
      description_in_list: 'Make many accounts from a CSV or xlsx file.',
      okButton: 'Create the account',
      accepted,
    },
    attrs,
    action_post: actions.chain([
      actions.createCompteSafe,
      actions.if_v((v) => v.needsModeration, noteImporter, welcome),
    ]),
    next: 'import-duplicate',
  },
  'import-duplicate': {
    acls: managers,
    // A merge can change an account's address.
    exclude_groups: privilegedGroups,
    labels: {
      title: 'Imported guest who may have an account',
      okButton: 'Approve',
      cancelButton: 'Reject',
      accepted,
      added: 'This person may already have an account. The request waits in the managers’ inbox.',
    },
    attrs: {
      ...attrs,
      endDate: { ...attrs.endDate, allowUnchangedValue: true },
      importerMail: { title: 'Imported by', readOnly: true, optional: true },
      duplicate: preset.duplicate,
    },
    action_post: actions.chain([actions.createCompte, welcome]),
    reject_reason: 'optional',
    notify_applicant: { to: (v) => v.importerMail as string | undefined, rejected: 'imported-rejected.html' },
  },
};

export const french: Record<string, string> = {
  'Badge number': 'Numéro de badge',
  'End of the account': 'Fin du compte',
  'From that day on, the account no longer works.': 'À partir de ce jour, le compte ne fonctionne plus.',
  'Imported by': 'Importé par',
  'Import guests': 'Importer des invités',
  'For a conference or a summer school. Each new guest gets an account, and a mail to choose its password.':
    'Pour un colloque ou une école d’été. Chaque nouvel invité reçoit un compte, et un courriel pour choisir son mot de passe.',
  'Make many accounts from a CSV or xlsx file.': 'Créez des comptes en nombre à partir d’un fichier CSV ou xlsx.',
  'Create the account': 'Créer le compte',
  'Imported guest who may have an account': 'Invité importé qui a peut-être déjà un compte',
  'This person may already have an account. The request waits in the managers’ inbox.':
    'Cette personne a peut-être déjà un compte. La demande attend la décision d’un gestionnaire.',
};
