import { moderate } from './workflows/guest.ts';

/** The French of the demo's own texts. Built-in messages and the preset bring theirs. */
export const french: Record<string, string> = {
  'Example University accounts': 'Comptes de l’Université Exemple',
  'Ask for a guest account': 'Demander un compte invité',
  'A guest account gives you Wi-Fi and the library while you visit us.':
    'Un compte invité vous donne accès au Wi-Fi et à la bibliothèque pendant votre séjour.',
  'Ask for an account': 'Demander un compte',
  'The answer goes to this address.': 'La réponse sera envoyée à cette adresse.',
  'Host department': 'Département d’accueil',
  History: 'Histoire',
  Law: 'Droit',
  Physics: 'Physique',
  'Reason for the visit': 'Motif du séjour',
  Research: 'Recherche',
  'Home institution': 'Établissement d’origine',
  Teaching: 'Enseignement',
  'Something else': 'Autre motif',
  'Details of the visit': 'Précisions sur le séjour',
  'Last day of the visit': 'Dernier jour du séjour',
  'At most one year from today. By default, 30 days after the approval.':
    'Dans un an au plus tard. Par défaut, 30 jours après l’acceptation.',
  'I accept the rules for using the network.': 'J’accepte les règles d’usage du réseau.',
  'Guest account request': 'Demande de compte invité',
  'Check the details, and correct them if need be. The guest is told of your decision.':
    'Vérifiez les informations et corrigez-les au besoin. La personne sera prévenue de votre décision.',
  'Correct your request': 'Corriger votre demande',
  'Send again': 'Renvoyer la demande',
  Approve: 'Accepter',
  Reject: 'Refuser',
  '<b>Thank you, {{ v.givenName }}.</b> A moderator will look at your request. We will write to {{ v.mail }}.':
    '<b>Merci, {{ v.givenName }}.</b> Votre demande va être examinée. Nous écrirons à {{ v.mail }}.',
  [moderate.labels!.accepted!]:
    '<b v-if="resp.existingAccount">Le compte existant est mis à jour.</b><b v-else>Le compte est créé.</b> ' +
    'Son identifiant est <b>{{ resp.login }}</b>, et son titulaire reçoit un courriel.',
};
