// What people call the usual directory attrs, in English and French, whatever title the step gives them.
import { loosely } from './spelling.ts';

const mail =
  'mail, e-mail, e-mail address, mail address, courriel, mél, adresse mail, adresse e-mail, adresse courriel, ' +
  'adresse de courriel, adresse mél, adresse électronique, adresse de messagerie, courrier électronique';
const personalMail =
  'supannMailPerso, personal e-mail, personal e-mail address, private e-mail, mail perso, mail personnel, ' +
  'e-mail personnel, courriel personnel, adresse mail personnelle, adresse e-mail personnelle';

/** The names of one thing, the attr's own among them. Words with two meanings, such as “Name” or “Title”, are left out. */
const groups = [
  'givenName, given names, first name, first names, forename, forenames, prénom, prénoms, prénom usuel',
  'sn, surname, last name, family name, nom, nom de famille, nom d’usage, nom usuel',
  'birthName, name at birth, maiden name, nom de naissance, nom patronymique, nom de jeune fille',
  'displayName, cn, full name, common name, nom complet, nom affiché',
  mail,
  personalMail,
  'birthDay, birth date, date of birth, DOB, born on, date de naissance, date naissance, né le, née le, né(e) le',
  'telephoneNumber, telephone, phone, phone number, tel, numéro de téléphone, n° de téléphone',
  'mobile, mobile phone, mobile number, cell phone, portable, téléphone portable, téléphone mobile, tél. portable',
  'homePhone, home telephone, personal phone, téléphone personnel, téléphone domicile',
  'uid, login, user name, identifiant, nom d’utilisateur',
  'userPassword, password, mot de passe',
  'supannCivilite, civilité, salutation',
  'departmentNumber, department, dept, département',
  'employeeNumber, staff number, employee ID, matricule',
  'o, organization, organisation, institution, établissement, organisme',
  'postalAddress, mailing address, adresse postale',
  'homePostalAddress, home address, adresse personnelle',
  'postalCode, postcode, zip, zip code, code postal',
  'l, city, town, ville',
  'preferredLanguage, language, langue',
  'startDate, date de début',
  'endDate, expiry date, expiration date, date de fin, date d’expiration',
].map(spellingsOf);

function spellingsOf(names: string): string[] {
  return names.split(',').map(loosely);
}

/** Spelt loosely. A name that one of the step's attrs has is that attr's, even if it takes no column. */
export function usualNames(name: string, stepNames: string[]): string[] {
  const taken = stepNames.map(loosely);
  const own = groups.find((group) => group.includes(loosely(name))) ?? [];
  const plainMail = spellingsOf(mail);
  const isOnlyMail = name === 'supannMailPerso' && !plainMail.some((one) => taken.includes(one));
  return [...own, ...(isOnlyMail ? plainMail : [])].filter((one) => !taken.includes(one));
}
