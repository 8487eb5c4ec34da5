// Styles are inline and the layout is one column, since mail programs drop style sheets and phones are narrow.

interface Wording {
  subject: string;
  heading: string;
  lead: string;
}

const by = (word: string): string =>
  `{{#if moderator}} ${word} {{#if moderator.displayName}}{{moderator.displayName}}{{^}}{{moderator.id}}{{/}}{{/}}`;

const changed = '{{#if unsure}}may have been{{^}}was{{/}} changed';
const changedInFrench = 'a {{#if unsure}}peut-être {{/}}été modifiée';

const english = {
  needed: {
    subject: 'Request to review',
    heading: 'A request is waiting for your decision',
    lead: 'Open it to check the details and decide.',
  },
  accepted: { subject: 'Request approved', heading: 'Request approved', lead: `This request was approved${by('by')}.` },
  rejected: { subject: 'Request rejected', heading: 'Request rejected', lead: `This request was rejected${by('by')}.` },
  reminder: {
    subject: 'Reminder, request to review',
    heading: 'A request is still waiting for your decision',
    lead: 'It has been waiting since {{since}}.{{#if expires}} It expires on {{expires}}.{{/}}',
  },
  received: {
    subject: 'Request received',
    heading: 'We have received your request',
    lead: 'You can see where it stands at any time.',
  },
  refused: {
    subject: 'Request not approved',
    heading: 'Your request was not approved',
    lead: '{{#if comment}}This is the reason given.{{^}}No reason was given.{{/}}',
  },
  returned: {
    subject: '{{#if since}}Reminder, request{{^}}Request{{/}} to correct',
    heading: 'Your request needs a correction',
    lead: 'Make the change below and send it again.{{#if expires}} Otherwise it expires on {{expires}}.{{/}}',
  },
  expired: {
    subject: 'Request expired',
    heading: 'Your request has expired',
    lead: 'It waited too long, and its details have been erased. You can make a new one.',
  },
  addressChanged: {
    subject: `The email address of your account ${changed}`,
    heading: `Your email address ${changed}`,
    lead:
      `An email address of the account {{login}} ${changed} on {{when}}. Links to choose a password may now go to ` +
      'the new address. If you did not ask for this, tell your help desk at once.',
  },
  digest: {
    subject: 'Summary of requests ({{total}})',
    heading: 'Summary of requests',
    lead: 'There was a lot of activity, so this summary replaces one message for each request.',
  },
  counts: { added: 'New requests', reminder: 'Reminders', accepted: 'Approved', rejected: 'Rejected' },
  inbox: 'See the waiting requests',
  follow: 'Follow your request',
  correct: 'Correct your request',
  colon: ':',
  open: 'Review the request',
  login: 'Login',
  footer: 'This is an automatic message from',
};

const french: typeof english = {
  needed: {
    subject: 'Demande à examiner',
    heading: 'Une demande attend votre décision',
    lead: 'Ouvrez-la pour vérifier les informations et vous prononcer.',
  },
  accepted: {
    subject: 'Demande acceptée',
    heading: 'Demande acceptée',
    lead: `Cette demande a été acceptée${by('par')}.`,
  },
  rejected: {
    subject: 'Demande refusée',
    heading: 'Demande refusée',
    lead: `Cette demande a été refusée${by('par')}.`,
  },
  reminder: {
    subject: 'Rappel, demande à examiner',
    heading: 'Une demande attend toujours votre décision',
    lead: 'Elle attend depuis le {{since}}.{{#if expires}} Elle expire le {{expires}}.{{/}}',
  },
  received: {
    subject: 'Demande reçue',
    heading: 'Nous avons bien reçu votre demande',
    lead: 'Vous pouvez voir à tout moment où elle en est.',
  },
  refused: {
    subject: 'Demande non acceptée',
    heading: 'Votre demande n’a pas été acceptée',
    lead: '{{#if comment}}Voici le motif indiqué.{{^}}Aucun motif n’a été indiqué.{{/}}',
  },
  returned: {
    subject: '{{#if since}}Rappel, demande{{^}}Demande{{/}} à corriger',
    heading: 'Votre demande doit être corrigée',
    lead: 'Faites la correction ci-dessous, puis renvoyez-la.{{#if expires}} Sinon, elle expirera le {{expires}}.{{/}}',
  },
  expired: {
    subject: 'Demande expirée',
    heading: 'Votre demande a expiré',
    lead: 'Elle a attendu trop longtemps et ses informations ont été effacées. Vous pouvez en faire une nouvelle.',
  },
  addressChanged: {
    subject: `L’adresse électronique de votre compte ${changedInFrench}`,
    heading: `Votre adresse électronique ${changedInFrench}`,
    lead:
      `Une adresse électronique du compte {{login}} ${changedInFrench} le {{when}}. Les liens pour choisir un mot de passe ` +
      'peuvent désormais être envoyés à la nouvelle adresse. Si vous ne l’avez pas demandé, prévenez immédiatement ' +
      'votre service d’assistance.',
  },
  digest: {
    subject: 'Récapitulatif des demandes ({{total}})',
    heading: 'Récapitulatif des demandes',
    lead: 'L’activité a été forte\u00a0: ce récapitulatif remplace l’envoi d’un message par demande.',
  },
  counts: { added: 'Nouvelles demandes', reminder: 'Rappels', accepted: 'Acceptées', rejected: 'Refusées' },
  inbox: 'Voir les demandes',
  follow: 'Suivre votre demande',
  correct: 'Corriger votre demande',
  colon: '\u00a0:',
  open: 'Examiner la demande',
  login: 'Identifiant',
  footer: 'Message automatique envoyé par',
};

const muted = 'color:#535c66;font-size:14px';

function row(title: string, value: string): string {
  return `<p style="margin:0;padding:10px 0;border-top:1px solid #d5dae0"><span style="${muted}">${title}</span><br>
<span style="white-space:pre-line">${value}</span></p>`;
}

const comment = `{{#if comment}}<p style="margin:0 0 20px;padding:12px 16px;border-left:4px solid #6b7580;
background:#f3f5f7;white-space:pre-line">{{comment}}</p>{{/}}`;

function button(label: string, url = 'sv_url', path = ''): string {
  return `{{#if ${url}}}<p style="margin:0 0 24px"><a href="{{${url}}}${path}" style="display:inline-block;padding:10px 20px;
border-radius:6px;background:#1d4f91;color:#ffffff;font-weight:600;text-decoration:none">${label}</a></p>{{/}}`;
}

function countsByStep(titles: Record<string, string>): string {
  const rows = Object.entries(titles).map(
    ([event, title]) => `{{#if ${event}}}<tr><td style="padding:2px 0;color:#535c66">${title}</td>
<td style="padding:2px 0;text-align:right;font-weight:600;white-space:nowrap">{{${event}}}</td></tr>{{/}}`,
  );
  return `{{#each steps}}<div style="padding:12px 0;border-top:1px solid #d5dae0">
<h2 style="margin:0 0 4px;font-size:16px">{{title}}</h2>
<table style="width:100%;border-collapse:collapse;font:inherit">${rows.join('')}</table></div>{{/}}`;
}

function layout(
  words: typeof english,
  { subject, heading, lead }: Wording,
  colour: string,
  extra: string,
  about = '',
): string {
  return `Subject: ${subject}{{#if step_title}}${words.colon} {{step_title}}{{/}}${about}

<div style="padding:24px 12px;background:#f3f5f7;color:#1b1f24;font:16px/1.5 system-ui,'Segoe UI',Arial,sans-serif">
<div style="max-width:560px;margin:0 auto;overflow-wrap:anywhere">
<div style="padding:24px;background:#ffffff;border:1px solid #d5dae0;border-top:4px solid ${colour};border-radius:6px">
{{#if step_title}}<p style="margin:0 0 4px;${muted}">{{step_title}}</p>{{/}}
<h1 style="margin:0 0 12px;font-size:22px;line-height:1.25">${heading}</h1>
<p style="margin:0 0 20px">${lead}</p>
${extra}
</div>
<p style="margin:16px 0 0;text-align:center;${muted}">${words.footer} {{site_title}}.</p>
</div>
</div>`;
}

/** The text of a built-in template: in French for `fr`, and in English for any other language. */
export function builtInTemplate(name: string, lang: string): string | undefined {
  const words = /^fr\b/i.test(lang) ? french : english;
  const [blue, green, red] = ['#1d4f91', '#1a6b3c', '#b3261e'];

  function toModerators(wording: Wording, colour: string, extra: string): string {
    const summary = `{{#each summary}}${row('{{title}}', '{{value}}')}{{/}}`;
    const person = '{{#if v.sn}} ({{#if v.givenName}}{{v.givenName}} {{/}}{{v.sn}}){{/}}';
    return layout(words, wording, colour, `${extra}\n${summary}`, person);
  }

  switch (name) {
    case 'moderation_needed.html':
      return toModerators(words.needed, blue, button(words.open));
    case 'moderation_reminder.html':
      return toModerators(words.reminder, blue, button(words.open));
    case 'moderation_accepted.html':
      return toModerators(
        words.accepted,
        green,
        `{{#if response.login}}${row(words.login, '{{response.login}}')}{{/}}`,
      );
    case 'moderation_rejected.html':
      return toModerators(words.rejected, red, comment);
    case 'moderation_digest.html':
      return layout(words, words.digest, blue, button(words.inbox, 'site_url', '/steps') + countsByStep(words.counts));
    case 'address_changed.html':
      return layout(words, words.addressChanged, red, '');
    // These quote no value: the address may be someone else's, and a stranger must not be able to write to it.
    case 'request_received.html':
      return layout(words, words.received, blue, button(words.follow, 'status_url'));
    case 'request_rejected.html':
      return layout(words, words.refused, red, comment);
    case 'request_returned.html':
      return layout(words, words.returned, blue, comment + button(words.correct));
    case 'request_expired.html':
      return layout(words, words.expired, red, '');
  }
}
