import { html } from 'hono/html';
import { accountsTable } from './accounts.ts';
import { frame, type Html, type View } from './frame.ts';

export function morePage(view: View): Html {
  const { backendUrl, lang, say, to } = view;
  const ideas = say(
    html`<li>
        Ask for a visitor account with Stella or Theo as sponsor, and follow each link in the
        <a href="${to('/mailbox')}">mailbox</a>. Sign out between roles: whoever sends that request cannot approve it.
      </li>
      <li>Register as a visiting researcher: a long form, in pages.</li>
      <li>
        As <code>stella</code>, invite a guest, or renew one of
        <a href="${backendUrl}/accounts?ui_lang=${lang}">your guests</a>. Their reminders are in the mailbox, and
        <code>fay</code> can no longer sign in.
      </li>
      <li>As <code>mia</code>, open the inbox and return a request for correction.</li>
      <li>
        As <code>max</code>, import a CSV file, find a sponsor for Otto, or read the
        <a href="${backendUrl}/audit?account=paul&ui_lang=${lang}">history of an account</a>.
      </li>
      <li>As <code>sam</code>, add a photo to your profile, or forget your password.</li>`,
    html`<li>
        Demandez un compte visiteur avec Stella ou Theo comme personne référente, et suivez chaque lien des
        <a href="${to('/mailbox')}">courriels</a>. Déconnectez-vous entre deux rôles&nbsp;: qui envoie cette demande ne
        peut pas l’accepter.
      </li>
      <li>Inscrivez-vous pour un séjour de recherche&nbsp;: un long formulaire, en plusieurs pages.</li>
      <li>
        Avec <code>stella</code>, invitez une personne, ou prolongez l’un de
        <a href="${backendUrl}/accounts?ui_lang=${lang}">vos invités</a>. Leurs rappels sont dans les courriels, et
        <code>fay</code> ne peut plus se connecter.
      </li>
      <li>Avec <code>mia</code>, ouvrez les demandes en attente et renvoyez-en une pour correction.</li>
      <li>
        Avec <code>max</code>, importez un fichier CSV, trouvez une personne référente pour Otto, ou lisez l’<a
          href="${backendUrl}/audit?account=paul&ui_lang=${lang}"
          >historique d’un compte</a
        >.
      </li>
      <li>Avec <code>sam</code>, ajoutez une photo à votre profil, ou oubliez votre mot de passe.</li>`,
  );
  return frame(
    view,
    '/more',
    html`<div class="columns">
      <div>
        <h1>${say('Your account', 'Votre compte')}</h1>
        <script type="module" src="${backendUrl}/elements/comptex.js"></script>
        <comptex-catalog context="guests"></comptex-catalog>
        <h2>${say('Already with us?', 'Déjà des nôtres\u00a0?')}</h2>
        <p>
          <a href="${backendUrl}/login?then=/steps&ui_lang=${lang}">${say('Sign in', 'Connectez-vous')}</a>
          ${say('to see', 'pour voir')}
          <a href="${backendUrl}/steps?ui_lang=${lang}"
            >${say('your forms and the requests that wait for you', 'vos formulaires et les demandes qui vous attendent')}</a
          >.
        </p>
      </div>
      <aside aria-labelledby="guide">
        <div class="guide-title" id="guide">${say('More to try', 'À essayer aussi')}</div>
        <ul>
          ${ideas}
        </ul>
        ${accountsTable(view, ['mia', 'stella', 'theo', 'max', 'sam'])}
        <p>${say('Each workflow is one file of', 'Chaque parcours est un fichier de')} <code>demo/workflows</code>.</p>
      </aside>
    </div>`,
  );
}
