// The page where an applicant follows a request. It needs no script and no sign-in.
import { Hono } from 'hono';
import { html } from 'hono/html';
import type { TimelineEntry } from '../../../elements/model/index.ts';
import type { Html } from '../../pages/pages.ts';
import { plainTitle } from '../../pages/title.ts';
import { findStatus } from './status.ts';
import type { Web } from '../../http/web.ts';

export function statusPage(web: Web): Hono {
  function event({ when, time, text, comment }: TimelineEntry): Html {
    return html`<li>
      <b>${text}</b>
      <div><time datetime="${when}">${time}</time></div>
      ${comment && html`<blockquote>${comment}</blockquote>`}
    </li>`;
  }

  return new Hono().get('/status/:token', async (c, next) => {
    const { user, texts } = await web.visitor(c);
    const status = await findStatus(web.site, texts, c.req.param('token'));
    if (!status) return next();

    const { message } = texts;
    const { progress, title, timeline } = status;
    const body = html`<h1>${message('statusTitle')}</h1>
      ${title && html`<p>${await plainTitle(title)}</p>`}
      <p class="notice ${progress === 'rejected' || progress === 'expired' ? 'error' : ''}">
        <b>${message(`status.${progress}`)}</b>
      </p>
      <h2>${message('statusHistory')}</h2>
      <ol class="timeline">
        ${timeline.map(event)}
      </ol>`;
    c.header('X-Robots-Tag', 'noindex');
    return web.pages.render(c, { title: message('statusTitle'), body, user });
  });
}
