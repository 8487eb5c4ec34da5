import { html } from 'hono/html';
import { accountsTable } from './accounts.ts';
import { frame, type Html, type View } from './frame.ts';

export function portalPage(view: View): Html {
  const { backendUrl, say, to } = view;
  const snippet = `<script type="module"\n  src="${backendUrl}/elements/comptex.js">\n</script>\n<comptex-step step="guest"></comptex-step>`;
  const steps = say(
    html`<li>Fill in the form, as a guest would.</li>
      <li>Open the <a href="${to('/mailbox')}">mailbox</a>, and follow the link in the moderator’s mail.</li>
      <li>Sign in as <code>mia</code>, and approve.</li>
      <li>Follow the link in the guest’s new mail, choose a password, and sign in.</li>
      <li>Ask again with the same name: Mia is shown the first account.</li>
      <li>
        Then see <a href="${to('/more')}">the other workflows</a>, or make a form in the
        <a href="/playground/">playground</a>.
      </li>`,
    html`<li>Remplissez le formulaire, comme une personne invitée.</li>
      <li>Ouvrez les <a href="${to('/mailbox')}">courriels</a>, et suivez le lien envoyé à la modération.</li>
      <li>Connectez-vous avec <code>mia</code>, et acceptez.</li>
      <li>Suivez le lien du nouveau courriel de la personne invitée, choisissez un mot de passe, et connectez-vous.</li>
      <li>Refaites une demande au même nom&nbsp;: Mia voit le premier compte.</li>
      <li>
        Voyez ensuite <a href="${to('/more')}">les autres parcours</a>, ou créez un formulaire dans le
        <a href="/playground/" lang="en">playground</a>.
      </li>`,
  );
  return frame(
    view,
    '/',
    html`<div class="columns">
      <div>
        <p class="to-guide">
          <a href="#guide">${say('How to try this demo', 'Comment essayer cette démonstration')}</a>
        </p>
        <script type="module" src="${backendUrl}/elements/comptex.js"></script>
        <comptex-step step="guest" heading-level="1"></comptex-step>
      </div>
      <aside aria-labelledby="guide">
        <div class="guide-title" id="guide">${say('Try the demo', 'Essayer la démonstration')}</div>
        <ol>
          ${steps}
        </ol>
        ${accountsTable(view, ['mia', 'sam'])}
        <details>
          <summary>${say('How the form got here', 'D’où vient ce formulaire')}</summary>
          <p>
            ${say('This page holds just this. The workflow is in', 'Cette page ne contient que ceci. Le parcours est dans')}
            <code>demo/workflows/guest.ts</code>.
          </p>
          <pre><code>${snippet}</code></pre>
        </details>
      </aside>
    </div>`,
  );
}
