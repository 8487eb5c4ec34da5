// The page where an applicant or their sponsor follows a request. It needs no script and no sign-in.
import { Hono } from 'hono';
import { html } from 'hono/html';
import type { Texts, TimelineEntry } from '../../../elements/model/index.ts';
import { basePathOf, type Html } from '../../pages/pages.ts';
import { plainTitle } from '../../pages/title.ts';
import type { Progress } from './status-facts.ts';
import { findStatus, type Status } from './status.ts';
import type { Web } from '../../http/web.ts';

const setbacks: Progress[] = ['rejected', 'expired', 'linkEnded', 'codeEnded', 'undelivered'];

function event({ when, time, text, comment }: TimelineEntry): Html {
  return html`<li>
    <b>${text}</b>
    <div><time datetime="${when}">${time}</time></div>
    ${comment && html`<blockquote>${comment}</blockquote>`}
  </li>`;
}

function summary({ progress, mail, awaited, until }: Status, { message }: Texts): Html {
  const deadline =
    until &&
    html`<dt>${message('statusUntil')}</dt>
      <dd><time datetime="${until.when}">${until.time}</time></dd>`;
  const facts =
    awaited &&
    html`<dl class="facts">
      <dt>${message('statusAwaited')}</dt>
      <dd>${awaited}</dd>
      ${deadline}
    </dl>`;
  return html`<div class="notice ${setbacks.includes(progress) || mail === 'failed' ? 'error' : ''}">
    <b>${message(`status.${progress}`)}</b> ${mail && message(`status.mail.${mail}`)} ${facts}
  </div>`;
}

export function statusPage(web: Web, hasSignInPage: boolean): Hono {
  const basePath = basePathOf(web.site.mainUrl);

  return new Hono().get('/status/:token', async (c, next) => {
    const { user, texts } = await web.visitor(c);
    const status = await findStatus(web.site, texts, c.req.param('token'));
    if (!status) return next();

    const { message } = texts;
    const { title, timeline } = status;
    const { sentences, link, offersSignIn } = status.next;
    const signIn = html`<p><a href="${basePath}/login">${message('signInWithPassword')}</a></p>`;
    const body = html`<h1>${message('statusTitle')}</h1>
      ${title && html`<p>${await plainTitle(title)}</p>`} ${summary(status, texts)}
      <h2>${message('statusNext')}</h2>
      <p>${sentences.join(' ')}</p>
      ${link && html`<p><a class="button" href="${basePath}/${link.path}">${link.text}</a></p>`}
      ${offersSignIn && hasSignInPage && !user && signIn}
      <h2>${message('statusHistory')}</h2>
      <ol class="timeline">
        ${timeline.map(event)}
      </ol>`;
    c.header('X-Robots-Tag', 'noindex');
    return web.pages.render(c, { title: message('statusTitle'), body, user });
  });
}
