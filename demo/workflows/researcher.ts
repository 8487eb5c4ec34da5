// A long form, one page at a time: a visiting researcher registers and checks their answers, then a moderator decides.
import { acl, actions, actions_pre, sources, type Attr, type Attrs, type Step } from 'comptex';
import { preset } from 'comptex/model';
import { privilegedGroups } from '../directory.ts';
import { moderate } from './guest.ts';

const half = (attr: Attr): Attr => ({ ...attr, uiOptions: { ...attr.uiOptions, width: '1/2' } });
const section = (title: string, properties: Attrs): Attr => ({ uiType: 'section', title, properties });

const you: Attrs = {
  givenName: half(preset.givenName),
  sn: half(preset.sn),
  birthDay: half(preset.birthDay),
  birthPlace: half({ title: 'Place of birth', optional: true, maxlength: 80 }),
  contact: section('Contact details', {
    mail: half({ ...preset.mail, description: 'The answer goes to this address.' }),
    mobile: half({ ...preset.mobile, optional: true, description: 'With its country code, like +44.' }),
    homePostalAddress: preset.homePostalAddress,
  }),
};

const research: Attrs = {
  o: { title: 'Home institution', uiOptions: { width: '2/3', autofill_detail_tokens: 'organization' } },
  position: {
    title: 'Position',
    uiOptions: { width: '1/3' },
    oneOf: [
      { const: 'doctoral', title: 'Doctoral student' },
      { const: 'postdoc', title: 'Postdoc' },
      { const: 'faculty', title: 'Faculty member' },
    ],
  },
  project: section('Project', {
    topic: { title: 'Project title', maxlength: 120 },
    summary: {
      title: 'What will you work on here?',
      uiType: 'textarea',
      maxlength: 600,
      uiOptions: { rows: 5, show_count: true },
    },
  }),
};

const stay: Attrs = {
  // A request may wait until after its first day, and must still be open to a decision.
  startDate: half({ title: 'First day', uiType: 'date', minDate: '+0D', allowUnchangedValue: true }),
  lastDay: half({
    title: 'Last day',
    description: 'At most one year after the first day.',
    uiType: 'date',
    minDate: { attr: 'startDate', offset: '+1D' },
    maxDate: { attr: 'startDate', offset: '+1Y' },
  }),
  campus: section('On campus', {
    departmentNumber: half({
      title: 'Host department',
      oneOf: [
        { const: 'history', title: 'History' },
        { const: 'law', title: 'Law' },
        { const: 'physics', title: 'Physics' },
      ],
    }),
    sponsor: half({
      title: 'Your host',
      description: 'Type a name, such as Stella.',
      oneOf_async: sources.people({ group: 'staff' }),
    }),
    daysAWeek: {
      title: 'Days a week on campus',
      uiType: 'integer',
      uiOptions: { width: '1/2' },
      min: 1,
      max: 5,
      if: { min: 3 },
      then: {
        merge_patch_parent_properties: {
          desk: {
            title: 'Where would you like to work?',
            uiOptions: { width: '1/2' },
            oneOf: [
              { const: 'office', title: 'In a shared office' },
              { const: 'library', title: 'In the library' },
            ],
          },
        },
      },
    },
  }),
};

/** This page exists only for those who ask for housing. */
const housing: Attr = {
  title: 'Housing',
  description: 'The guest house has studios and family flats. We confirm a place within two weeks.',
  properties: {
    companions: {
      title: 'People who come with you',
      optional: true,
      maxlength: 5,
      items: {
        title: 'Person',
        properties: {
          name: { title: 'Full name', uiOptions: { width: '1/2' } },
          relation: {
            title: 'Relationship',
            uiType: 'select',
            uiOptions: { width: '1/4' },
            oneOf: [
              { const: 'partner', title: 'Partner' },
              {
                const: 'child',
                title: 'Child',
                merge_patch_parent_properties: {
                  age: { title: 'Age', uiType: 'integer', min: 0, max: 25, uiOptions: { width: '1/4' } },
                },
              },
            ],
          },
        },
      },
    },
    stepFree: { uiType: 'checkbox', optional: true, description: 'We need step-free access.' },
  },
};

const services: Attrs = {
  included: { uiType: 'section', description: 'Every visiting researcher gets Wi-Fi and a library card.' },
  needs: {
    title: 'What else do you need?',
    uiType: 'checkboxes',
    optional: true,
    oneOf: [
      { const: 'computing', title: 'Time on the computing cluster' },
      {
        const: 'laboratory',
        title: 'Access to a laboratory',
        merge_patch_parent_properties: { laboratory: { title: 'Which laboratory?' } },
      },
      { const: 'housing', title: 'A place in the guest house', merge_patch_parent_properties: { housing } },
    ],
  },
  charter: { uiType: 'checkbox', description: 'I accept the rules for using the network.' },
};

const attrs: Attrs = {
  you: { title: 'About you', properties: you },
  research: { title: 'Your research', properties: research },
  stay: { title: 'Your stay', properties: stay },
  services: { title: 'Services', properties: services },
};

/** A waiting request may hold its last day under the name `endDate`. */
const withLastDay = actions_pre.addAttrs((v) => ({ lastDay: v.lastDay ?? v.endDate }));

export const steps: Record<string, Step> = {
  researcher: {
    initialStep: true,
    tabs_as_pages: true,
    labels: {
      title: 'Register as a visiting researcher',
      description_in_list: 'For a research stay of up to a year, with a desk or housing if you need them.',
      description: 'It takes about five minutes. You can check your answers at the end.',
      review: 'Check your answers',
      okButton: 'Send my registration',
    },
    attrs,
    status_link: true,
    next: 'researcher-approve',
  },

  // A request that is complete opens on its review.
  'researcher-approve': {
    tabs_as_pages: true,
    labels: {
      title: 'Visiting researcher’s registration',
      review: 'Check the details',
      okButton: 'Approve',
      cancelButton: 'Reject',
      added:
        '<b>Thank you, {{ v.givenName }}.</b> A moderator will look at your request. We will write to {{ v.mail }}.',
      accepted: moderate.labels?.accepted,
    },
    // Only the researcher can accept the rules.
    attrs: {
      ...attrs,
      services: { ...attrs.services, properties: { ...services, charter: { ...services.charter, readOnly: true } } },
      duplicate: preset.duplicate,
    },
    acls: [acl.ldapGroup('moderators')],
    exclude_groups: privilegedGroups,
    action_pre: withLastDay,
    action_post: actions.chain([
      actions.endAfter('lastDay'),
      actions.createCompte,
      actions.sendWelcome(),
      // The directory has no place for a project, a desk or a flat.
      actions.sendMail('researcher-arrives.html', { to: 'welcome-office@example.org' }),
    ]),
    notify: { added: 'moderation_needed.html' },
    reject_reason: 'optional',
    return_to: 'researcher-correct',
    notify_applicant: { added: 'request_received.html', expired: 'request_expired.html' },
  },

  'researcher-correct': {
    tabs_as_pages: true,
    labels: { title: 'Correct your request', review: 'Check your answers', okButton: 'Send again' },
    action_pre: withLastDay,
    attrs,
    status_link: true,
  },
};

export const french: Record<string, string> = {
  'Register as a visiting researcher': 'S’inscrire pour un séjour de recherche',
  'For a research stay of up to a year, with a desk or housing if you need them.':
    'Pour un séjour de recherche d’un an au plus, avec un bureau ou un logement au besoin.',
  'It takes about five minutes. You can check your answers at the end.':
    'Comptez environ cinq minutes. Vous pourrez vérifier vos réponses à la fin.',
  'Check your answers': 'Vérifiez vos réponses',
  'Send my registration': 'Envoyer mon inscription',
  'Visiting researcher’s registration': 'Inscription pour un séjour de recherche',
  'Check the details': 'Vérifiez les informations',
  'About you': 'À propos de vous',
  'Place of birth': 'Lieu de naissance',
  'Contact details': 'Coordonnées',
  'With its country code, like +44.': 'Avec l’indicatif du pays, comme +32.',
  'Your research': 'Vos recherches',
  Position: 'Statut',
  'Doctoral student': 'En doctorat',
  Postdoc: 'En postdoctorat',
  'Faculty member': 'Titulaire',
  Project: 'Projet',
  'Project title': 'Titre du projet',
  'What will you work on here?': 'Sur quoi travaillerez-vous chez nous ?',
  'Your stay': 'Votre séjour',
  'First day': 'Premier jour',
  'Last day': 'Dernier jour',
  'At most one year after the first day.': 'Un an au plus après le premier jour.',
  'On campus': 'Sur le campus',
  'Your host': 'Personne qui vous accueille',
  'Type a name, such as Stella.': 'Saisissez un nom, par exemple Stella.',
  'Days a week on campus': 'Jours par semaine sur le campus',
  'Where would you like to work?': 'Où souhaitez-vous travailler ?',
  'In a shared office': 'Dans un bureau partagé',
  'In the library': 'À la bibliothèque',
  Services: 'Services',
  'Every visiting researcher gets Wi-Fi and a library card.':
    'Tout séjour de recherche donne droit au Wi-Fi et à une carte de bibliothèque.',
  'What else do you need?': 'De quoi d’autre avez-vous besoin ?',
  'Time on the computing cluster': 'Du temps sur la grappe de calcul',
  'Access to a laboratory': 'L’accès à un laboratoire',
  'Which laboratory?': 'Quel laboratoire ?',
  'A place in the guest house': 'Une place à la maison d’hôtes',
  Housing: 'Logement',
  'The guest house has studios and family flats. We confirm a place within two weeks.':
    'La maison d’hôtes a des studios et des appartements familiaux. Nous confirmons une place sous deux semaines.',
  'People who come with you': 'Personnes qui vous accompagnent',
  Person: 'Personne',
  'Full name': 'Prénom et nom',
  Relationship: 'Lien',
  Partner: 'Partenaire',
  Child: 'Enfant',
  Age: 'Âge',
  'We need step-free access.': 'Nous avons besoin d’un accès sans marches.',
};
