// The usual attrs of a SUPANN directory. They are plain data, so that a site's shared module can have them too.
import { type Attr, preset } from '../../../elements/model/index.ts';

type Words = [french: string, english: string];

function titled([title, english]: Words, options: Attr = {}): Attr {
  const ofChoices = options.oneOf && options.translations?.en;
  return { ...options, title, translations: { en: { ...ofChoices, [title]: english } } };
}

/** The same titles, with the French one as their source. */
function inFrench({ title: english = '', translations = {}, ...options }: Attr): Attr {
  const { fr, ...others } = translations;
  const title = fr![english]!;
  const titles = Object.entries(others).map(([lang, texts]) => [lang, { [title]: texts[english] }]);
  return { ...options, title, translations: { en: { [title]: english }, ...Object.fromEntries(titles) } };
}

const autofill = (tokens: string): Attr => ({ uiOptions: { autofill_detail_tokens: tokens } });
const choices = (words: Record<string, Words>): Attr => ({
  oneOf: Object.entries(words).map(([value, [title]]) => ({ const: value, title })),
  translations: { en: Object.fromEntries(Object.values(words)) },
});

const civilities: Record<string, Words> = { Mme: ['Madame', 'Ms'], 'M.': ['Monsieur', 'Mr'] };

const affiliations: Record<string, Words> = {
  student: ['Étudiant', 'Student'],
  faculty: ['Personnel d’enseignement ou de recherche', 'Faculty'],
  teacher: ['Enseignant', 'Teacher'],
  researcher: ['Chercheur', 'Researcher'],
  staff: ['Personnel administratif ou technique', 'Administrative or technical staff'],
  employee: ['Personnel de l’établissement', 'Employee'],
  emeritus: ['Émérite', 'Emeritus'],
  retired: ['Retraité', 'Retired'],
  alum: ['Ancien étudiant', 'Former student'],
  member: ['Membre de l’établissement', 'Member'],
  affiliate: ['Partenaire extérieur', 'Affiliate'],
  'registered-reader': ['Lecteur inscrit', 'Registered reader'],
  'library-walk-in': ['Visiteur de la bibliothèque', 'Library visitor'],
};

// These two are never stored in an account.
const { lastDay, duplicate, ...stored } = preset;
const ofPreset = Object.entries(stored).map(([name, attr]) => [name, inFrench(attr)]);

/** Names keep the case that was typed: no rule can restore that of "McDonald" or "de La Tour". */
export const supannAttrs = {
  ...(Object.fromEntries(ofPreset) as Record<keyof typeof stored, Attr>),
  supannCivilite: titled(['Civilité', 'Title'], choices(civilities)),
  altGivenName: titled(['Prénoms de l’état civil', 'All given names'], { ...preset.birthName, maxlength: 256 }),
  supannTelephonePrive: titled(['Téléphone portable personnel', 'Personal mobile phone'], preset.mobile),
  supannAdressePostalePrivee: titled(['Adresse postale privée', 'Private postal address'], preset.homePostalAddress),
  supannAutreMail: titled(['Autres adresses de courriel', 'Other email addresses'], { items: { uiType: 'email' } }),
  supannAliasLogin: titled(['Alias de connexion', 'Login alias'], {
    ...autofill('username'),
    allowedChars: '[a-z0-9._-]',
    maxlength: 128,
    allowUnchangedValue: true,
  }),
  eduPersonPrincipalName: titled(['Identifiant institutionnel', 'Institutional identifier'], {
    pattern: '[^@\\s]+@[^@\\s]+',
  }),
  eduPersonPrimaryAffiliation: titled(['Statut principal', 'Main status'], choices(affiliations)),
  eduPersonAffiliation: titled(['Statuts', 'Statuses'], { items: choices(affiliations) }),
  supannEtablissement: titled(['Établissement', 'Institution']),
  supannEntiteAffectationPrincipale: titled(['Structure principale', 'Main department']),
  supannEntiteAffectation: titled(['Structures', 'Departments'], { items: {} }),
  personParrain: titled(['Parrain', 'Sponsor']),
  enddate: titled(['Date de fermeture du compte', 'Day on which the account closes'], {
    uiType: 'date',
    minDate: '+1D',
    allowUnchangedValue: true,
  }),
  supannEtuId: titled(['Numéro d’étudiant', 'Student number'], { maxlength: 128 }),
  supannEmpId: titled(['Matricule', 'Staff number'], { maxlength: 128 }),
  supannCodeINE: titled(['Numéro INE', 'National student number (INE)'], { pattern: '[0-9A-Za-z]{11}' }),
  supannListeRouge: titled(['Ne pas figurer dans l’annuaire public', 'Keep me out of the public directory'], {
    uiType: 'checkbox',
    optional: true,
  }),
} satisfies Record<string, Attr>;
