import type { ReceivedMail } from 'comptex';
import { html } from 'hono/html';
import { frame, type Html, type View } from './frame.ts';

/** Only the backend's own addresses become links: the rest of a mail may be what a guest typed. */
function withLinks(text: string, backendUrl: string): (string | Html)[] {
  return text
    .split(/(https?:\/\/[^\s\]>]+)/)
    .map((part) => (part.startsWith(`${backendUrl}/`) ? html`<a href="${part}">${part}</a>` : part));
}

function card({ messageId, to, subject, text, receivedAt }: ReceivedMail, { backendUrl, say }: View): Html {
  const when = new Date(receivedAt).toLocaleString(say('en-GB', 'fr'), { dateStyle: 'medium', timeStyle: 'short' });
  return html`<article>
    <h2>${subject}</h2>
    <p class="meta">
      ${say('To', 'À')} ${to.join(', ')} · ${when} ·
      <a href="/mailbox/${encodeURIComponent(messageId)}">${say('See it in HTML', 'Voir en HTML')}</a>
    </p>
    <div class="mail">${withLinks(text.trim(), backendUrl)}</div>
  </article>`;
}

export function mailboxPage(view: View, mails: ReceivedMail[]): Html {
  const { say, to } = view;
  const empty = say(
    html`No mail yet. <a href="${to('/')}">Ask for a guest account</a> to send the first.`,
    html`Aucun courriel. <a href="${to('/')}">Demandez un compte invité</a> pour envoyer le premier.`,
  );
  return frame(
    view,
    '/mailbox',
    html`<div class="narrow">
      <h1>${say('Mailbox', 'Courriels')}</h1>
      <p>
        ${say('Every mail of the demo lands here, newest first. None leaves this machine.', 'Tous les courriels de la démonstration arrivent ici, le plus récent d’abord. Aucun ne quitte cette machine.')}
      </p>
      ${mails.length ? mails.map((mail) => card(mail, view)) : html`<article>${empty}</article>`}
    </div>`,
  );
}
