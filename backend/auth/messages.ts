import type { Catalog } from '../../elements/model/index.ts';

export const signInMessages = {
  signInTitle: ['Sign in', 'Connexion'],
  signInUserName: ['User name', 'Identifiant'],
  signInPassword: ['Password', 'Mot de passe'],
  signInSubmit: ['Sign in', 'Se connecter'],
  signInErrorPrefix: ['Error: {title}', 'Erreur : {title}'],
  signInFailedTitle: ['You are not signed in', 'La connexion n’a pas abouti'],
  signInAgain: ['Try again', 'Réessayer'],
  signInHome: ['Go to the home page', 'Aller à la page d’accueil'],
  signOutTitle: ['Sign out', 'Déconnexion'],
  signOutFailedTitle: ['You may still be signed in', 'La déconnexion n’a pas abouti'],
  signOutQuestion: ['Do you want to sign out of this site?', 'Voulez-vous vous déconnecter de ce site ?'],
  signOutSubmit: ['Sign out', 'Se déconnecter'],
  signedOutTitle: ['You are signed out', 'Votre session est fermée'],
  signedOutHereOnly: [
    'You may still be signed in at {host}. If other people use this device, sign out there too.',
    'Votre session sur {host} est peut-être encore ouverte. Si cet appareil est partagé, fermez-la aussi.',
  ],
  signedOutCloseBrowser: [
    'You may still be signed in at your institution. If other people use this device, close the browser.',
    'Votre session auprès de votre établissement est peut-être encore ouverte. Si cet appareil est partagé, fermez le navigateur.',
  ],
  signOutThere: ['Sign out of {host}', 'Se déconnecter de {host}'],
  signedOutGoBack: ['Go back to where you were', 'Revenir à la page précédente'],
  restrictedTitle: ['Your access is limited', 'Votre accès est limité'],
  restrictedSteps: ['You can go on here:', 'Vous pouvez continuer ici :'],

  emptyCredentials: ['Enter your user name and your password.', 'Saisissez votre identifiant et votre mot de passe.'],
  wrongCredentials: ['The user name or the password is wrong.', 'L’identifiant ou le mot de passe est incorrect.'],
  invalidUserName: [
    'This is not a user name. Check that it has no * and at most 256 characters.',
    'Ceci n’est pas un identifiant. Vérifiez qu’il ne contient pas de * et compte au plus 256 caractères.',
  ],
  passwordTooLong: ['A password has at most {limit} characters.', 'Un mot de passe compte au plus {limit} caractères.'],
  accountGone: [
    'The account that you signed in with no longer exists.',
    'Le compte avec lequel la session a été ouverte n’existe plus.',
  ],
  accountLocked: [
    'This account is locked. Ask the site’s administrator.',
    'Ce compte est verrouillé. Adressez-vous à l’équipe du site.',
  ],
  accountLockedOut: [
    'This account is locked after too many wrong passwords. Try again later, or reset your password.',
    'Ce compte est verrouillé après trop de mots de passe incorrects. Réessayez plus tard, ou réinitialisez votre mot de passe.',
  ],
  accountEnded: [
    'This account has reached its end date. Ask to have it extended if you still need it.',
    'Ce compte a atteint sa date de fin. Demandez sa prolongation si vous en avez encore besoin.',
  ],
  passwordMustChange: [
    'This account’s password is a temporary one. Choose a new password first.',
    'Le mot de passe de ce compte est provisoire. Choisissez d’abord un nouveau mot de passe.',
  ],
  passwordChanged: [
    'This session has ended, because the password was changed. Sign in again.',
    'Cette session a pris fin, car le mot de passe a été changé. Reconnectez-vous.',
  ],
  sessionEnded: ['This session has ended. Sign in again.', 'Cette session a pris fin. Reconnectez-vous.'],
  signInTooOld: [
    'You signed in before this account was made. Close the browser, then sign in again.',
    'Votre connexion est antérieure à la création de ce compte. Fermez le navigateur, puis reconnectez-vous.',
  ],
  signInTooWeak: [
    'The sign-in service did not check who you are at the level that this site asks for ({wanted}).',
    'Le service de connexion n’a pas vérifié votre identité au niveau que ce site demande ({wanted}).',
  ],
  userNotListed: [
    'This program may not speak for this user.',
    'Ce programme n’a pas le droit d’agir au nom de cette personne.',
  ],
  tooManyFailures: [
    'Sign-in has failed {limit} times. Wait {minutes} minutes, then try again.',
    'La connexion a échoué {limit} fois. Attendez {minutes} minutes, puis réessayez.',
  ],
  tooManySignIns: [
    'Your network has started {limit} sign-ins. Wait {minutes} minutes, then try again.',
    'Votre réseau a lancé {limit} connexions. Attendez {minutes} minutes, puis réessayez.',
  ],
  signInTooLarge: [
    'A sign-in form holds at most {limit} bytes.',
    'Un formulaire de connexion contient au plus {limit} octets.',
  ],
  untrustedPeer: [
    'This call carries identity headers, but does not come from one of the site’s trusted proxies.',
    'Cet appel porte des en-têtes d’identité, mais ne vient pas d’un relais de confiance du site.',
  ],
  noIdentity: [
    'The sign-in service did not say who you are: "{attribute}" is missing or has several values. Tell the site’s administrator.',
    'Le service de connexion n’a pas indiqué qui vous êtes : « {attribute} » est absent ou a plusieurs valeurs. Prévenez l’équipe du site.',
  ],
  staleSignIn: [
    'This sign-in was already used, has expired, or was started in another browser. Check that cookies are allowed.',
    'Cette connexion a déjà servi, a expiré ou a été lancée dans un autre navigateur. Vérifiez que les cookies sont acceptés.',
  ],
  refusedByServer: [
    'The sign-in service refused this sign-in ({reason}).',
    'Le service de connexion a refusé cette connexion ({reason}).',
  ],
  invalidSignInAnswer: [
    'The answer of the sign-in service does not pass our checks. Tell the site’s administrator.',
    'La réponse du service de connexion ne passe pas nos contrôles. Prévenez l’équipe du site.',
  ],
  signInDown: [
    'The sign-in service does not answer. Try again in a few minutes.',
    'Le service de connexion ne répond pas. Réessayez dans quelques minutes.',
  ],
  signInDirectoryDown: [
    'The directory does not answer. Try again in a few minutes.',
    'L’annuaire ne répond pas. Réessayez dans quelques minutes.',
  ],
  signInStoreDown: [
    'The store that holds sessions does not answer. Try again in a few minutes.',
    'La base qui conserve les sessions ne répond pas. Réessayez dans quelques minutes.',
  ],
  tokenExpired: ['The portal’s token has expired.', 'Le jeton du portail a expiré.'],
  tokenClaim: [
    'The portal’s token is not accepted here: its "{claim}" claim is missing or wrong.',
    'Le jeton du portail n’est pas accepté ici : son champ « {claim} » est absent ou incorrect.',
  ],
  tokenInvalid: [
    'The token is not a JWT that the portal has signed.',
    'Le jeton n’est pas un JWT signé par le portail.',
  ],
  foreignThen: [
    'This link would take you to a site that we do not know, so we did not follow it.',
    'Ce lien vous mènerait vers un site que nous ne connaissons pas : nous ne l’avons pas suivi.',
  ],
  thenTooLong: [
    'The address of the page to come back to has more than {limit} characters.',
    'L’adresse de la page de retour dépasse {limit} caractères.',
  ],
  foreignSignInForm: [
    'This form was sent from a site that we do not know.',
    'Ce formulaire a été envoyé depuis un site que nous ne connaissons pas.',
  ],
  unknownSignIn: ['This site has no such way to sign in.', 'Ce site ne propose pas ce mode de connexion.'],
  signInNotFromHere: [
    'This way to sign in is not open from your network, or at this address.',
    'Ce mode de connexion n’est pas ouvert depuis votre réseau, ou à cette adresse.',
  ],
} satisfies Catalog;
