// The built-in templates, worded by the `mail.` messages.
import { textsOf } from '../../elements/model/internal.ts';
import { endDateTemplate } from './built-in-end-dates.ts';
import {
  blue,
  button,
  either,
  eitherWording,
  green,
  layout,
  muted,
  red,
  row,
  wordsOf,
  type Wording,
} from './built-in-parts.ts';

const comment = `{{#if comment}}<p style="margin:0 0 20px;padding:12px 16px;border-left:4px solid #6b7580;
background:#f3f5f7;white-space:pre-line">{{comment}}</p>{{/}}`;

function countsByStep(titleOf: (event: string) => string): string {
  const rows = ['added', 'reminder', 'accepted', 'rejected'].map(
    (event) => `{{#if ${event}}}<tr><td style="padding:2px 0;color:#535c66">${titleOf(event)}</td>
<td style="padding:2px 0;text-align:right;font-weight:600;white-space:nowrap">{{${event}}}</td></tr>{{/}}`,
  );
  return `{{#each steps}}<div style="padding:12px 0;border-top:1px solid #d5dae0">
<h2 style="margin:0 0 4px;font-size:16px">{{title}}</h2>
<table style="width:100%;border-collapse:collapse;font:inherit">${rows.join('')}</table></div>{{/}}`;
}

/** The text of a built-in template. `translate` gives the site's own wording of its messages. */
export function builtInTemplate(name: string, lang: string, translate = (text: string) => text): string | undefined {
  const texts = textsOf({ lang, translate });
  const { say, subjectOf, wording, brief } = wordsOf(texts);

  function expiring(mail: string): Wording {
    return { ...wording(mail), lead: say(`${mail}.lead`) + either('expires', ` ${say(`${mail}.expires`)}`) };
  }

  function decided(mail: string): Wording {
    return { ...wording(mail), lead: either('moderator', say(`${mail}.leadBy`), say(`${mail}.lead`)) };
  }

  function toModerators(words: Wording, colour: string, extra: string): string {
    const summary = `{{#each summary}}${row('{{title}}', '{{value}}')}{{/}}`;
    const person = '{{#if v.sn}} ({{#if v.givenName}}{{v.givenName}} {{/}}{{v.sn}}){{/}}';
    return layout(texts, words, colour, `${extra}\n${summary}`, person);
  }

  const loginRow = either('v.uid', row(say('login'), '{{v.uid}}'));
  const linkLife = `<p style="margin:12px 0 0;${muted}">${say('linkOnce')}</p>`;
  const toRenewal = (key: string): string =>
    either('renew_step', `<p style="margin:12px 0 0"><a href="{{site_url}}/{{renew_step}}">${say(key)}</a></p>`);

  function welcome(): string {
    const back = brief('welcomeBack');
    const words = eitherWording(
      'link',
      eitherWording('password_unknown', { ...back, lead: say('welcomeBack.unsure') }, brief('activate')),
      eitherWording('existing', back, { ...back, lead: say('welcomeBack.chosen') }),
    );
    const signIn = either('can_sign_in', button(say('signIn'), 'site_url', '/login'));
    const facts = loginRow + either('last_day', row(say('lastDay'), '{{last_day}}'));
    const withLink = button(say('activate.button'), 'link') + either('password_unknown', signIn) + facts + linkLife;
    return layout(
      texts,
      words,
      green,
      either('link', withLink + toRenewal('newLink'), signIn + facts + toRenewal('forgotten')),
    );
  }

  switch (name) {
    case 'account_welcome.html':
      return welcome();
    case 'password_reset.html': {
      const key = either('code', row(say('validation.code'), '{{code}}'), button(say('reset.subject'), 'link'));
      const life = either('code', `<p style="margin:0;${muted}">${say('validation.expires')}</p>`, linkLife);
      return layout(texts, brief('reset'), blue, key + loginRow + life);
    }
    case 'password_changed.html':
      return layout(texts, brief('passwordChanged'), blue, loginRow + toRenewal('forgotten'));
    case 'moderation_needed.html':
      return toModerators(wording('needed'), blue, button(say('review')));
    case 'moderation_reminder.html':
      return toModerators(expiring('reminder'), blue, button(say('review')));
    case 'moderation_escalated.html': {
      const words = expiring('reminder');
      const lead = `${words.lead} ${say('escalated.lead')}`;
      return toModerators({ ...wording('escalated'), lead }, blue, button(say('review')));
    }
    case 'moderation_accepted.html':
      return toModerators(
        decided('accepted'),
        green,
        either('response.login', row(say('login'), '{{response.login}}')),
      );
    case 'moderation_rejected.html':
      return toModerators(decided('rejected'), red, comment);
    case 'moderation_digest.html': {
      const counts = countsByStep((event) => say(`digest.${event}`));
      return layout(texts, wording('digest'), blue, button(say('inbox'), 'site_url', '/steps') + counts);
    }
    case 'address_changed.html': {
      const words = eitherWording('unsure', wording('addressMaybeChanged'), wording('addressChanged'));
      return layout(texts, { ...words, lead: `${words.lead} ${say('addressChanged.advice')}` }, red);
    }
    case 'warn_user_account_created.html': {
      const login = (variable: string, otherwise?: string): string =>
        either(variable, row(say('login'), `{{${variable}}}`), otherwise);
      const words = eitherWording('created', brief('created'), brief('updated'));
      return layout(texts, words, green, login('response.login', login('v.uid')));
    }
    // These quote no value: the address may be someone else's, and a stranger must not be able to write to it.
    case 'validation.html': {
      const label = say('validation.button');
      const link = either('link', button(label, 'link'), button(label));
      const until = either('expires', `<p style="margin:0;${muted}">${say('validation.expires')}</p>`);
      const key = either('code', row(say('validation.code'), '{{code}}'), link);
      return layout(texts, brief('validation'), blue, key + until);
    }
    case 'request_received.html': {
      const words = wording('received');
      const notYou = `<p style="margin:0;${muted}">${say('received.notYou')}</p>`;
      const lead = `${words.lead} ${say('received.keep')}`;
      return layout(texts, { ...words, lead }, blue, button(say('follow'), 'status_url') + notYou);
    }
    case 'request_rejected.html': {
      const lead = either('comment', say('refused.lead'), say('refused.noReason'));
      return layout(texts, { ...wording('refused'), lead }, red, comment + button(say('whatNext'), 'status_url'));
    }
    case 'request_returned.html': {
      const subject = either('since', subjectOf('returned.reminderSubject'), subjectOf('returned.subject'));
      const withdraw = either('can_withdraw', `<p style="margin:0;${muted}">${say('returned.withdraw')}</p>`);
      return layout(texts, { ...expiring('returned'), subject }, blue, comment + button(say('correct')) + withdraw);
    }
    case 'request_merged.html':
      return layout(texts, brief('merged'), green, button(say('follow'), 'status_url'));
    case 'request_expired.html':
      return layout(texts, wording('expired'), red, button(say('whatNext'), 'status_url'));
    default:
      return endDateTemplate(name, texts);
  }
}
