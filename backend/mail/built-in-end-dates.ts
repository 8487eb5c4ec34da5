// The built-in templates about accounts that end. Each gives the last day of access, as the welcome mail does.
import type { Texts } from '../../elements/model/index.ts';
import { blue, button, either, eitherWording, layout, muted, red, row, wordsOf } from './built-in-parts.ts';

export function endDateTemplate(name: string, texts: Texts): string | undefined {
  const { say, wording, brief } = wordsOf(texts);

  function guestList(): string {
    const line = (text: string): string => `<br><span style="${muted}">${text}</span>`;
    const end = either(
      'ended',
      line(say('guests.ended')) + either('deletion_day', line(say('guests.deletion'))),
      line(say('guests.lastDay')),
    );
    const renew = either('renew_url', `<br><a href="{{renew_url}}" style="color:${blue}">${say('guests.renew')}</a>`);
    const guest = `<p style="margin:0;padding:10px 0;border-top:1px solid #d5dae0"><b>{{name}}</b> ({{login}})
${end}${either('unsponsored', line(say('guests.unsponsored')))}${renew}</p>`;
    const more = either('more', `<p style="margin:0 0 12px">${say('guests.more')}</p>`);
    return `{{#each guests}}${guest}{{/}}${more}<div style="margin-top:12px">${button(say('guests.list'), 'list_url')}</div>`;
  }

  switch (name) {
    case 'account_ending.html': {
      const words = eitherWording('ended', wording('ended'), wording('ending'));
      const ask = either('sponsor', say('ending.askSponsor'), say('ending.askDesk'));
      const lead = `${words.lead} ${either('renew_url', say('ending.askHere'), ask)}`;
      const facts = row(say('login'), '{{login}}') + row(say('lastDay'), '{{last_day}}');
      const deletion = either('deletion_day', row(say('deletionDay'), '{{deletion_day}}'));
      return layout(texts, { ...words, lead }, blue, button(say('ending.button'), 'renew_url') + facts + deletion);
    }
    case 'guests_ending.html':
      return layout(texts, wording('guestsEnding'), blue, guestList());
    case 'guests_unsponsored.html':
      return layout(texts, wording('guestsUnsponsored'), blue, guestList());
    case 'accounts_held.html':
      return layout(texts, brief('accountsHeld'), red, button(say('guests.list'), 'site_url', '/accounts'));
  }
}
