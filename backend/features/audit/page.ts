// The hosted page that tells who approved an account, and what has changed since. It needs no script.
import { Hono, type Context } from 'hono';
import { html } from 'hono/html';
import type { Texts } from '../../../elements/model/index.ts';
import { mayStart } from '../../acl/access.ts';
import { parseDn } from '../../directory/dn.ts';
import { longestToken } from '../../directory/people-search.ts';
import { signInPage } from '../../http/sign-in-link.ts';
import type { Web } from '../../http/web.ts';
import { inLanguage } from '../../language.ts';
import { basePathOf, type Html } from '../../pages/pages.ts';
import { plainTitle } from '../../pages/title.ts';
import type { AuditEvent } from '../../store/audit.ts';
import type { PageLink } from '../../workflow/extension.ts';
import type { Caller, Site } from '../../workflow/site.ts';
import { timelineOf } from '../../workflow/timeline.ts';
import { zonedTime } from '../../zoned-time.ts';
import type { AuditOptions } from './index.ts';
import { accountWithin, readAccountName, readAfter, readTrail, requireAuditor, type TrailPage } from './trail.ts';

const eventsPerPage = 100;

export async function auditLinks(
  { people }: Site,
  { acls }: AuditOptions,
  { user, texts }: Caller,
  about: 'site' | 'account',
): Promise<PageLink[]> {
  if (!user || !(await mayStart(acls, user, people))) return [];
  return [{ path: '/audit', title: texts.message(about === 'site' ? 'audit.title' : 'audit.link') }];
}

const nameOf = ({ id, name }: NonNullable<AuditEvent['author']>): string => (name ? `${name} (${id})` : id);

function changesOf({ attrs = [], values = {} }: AuditEvent, { message }: Texts): Html | false {
  const others = attrs.filter((name) => !Object.hasOwn(values, name));
  const inWords = (texts: string[]): string => texts.join(', ') || message('audit.none');
  const rows = Object.entries(values).map(
    ([name, { from, to }]) =>
      html`<dt><code>${name}</code></dt>
        <dd>${from.length > 0 ? message('audit.fromTo', { from: inWords(from), to: inWords(to) }) : inWords(to)}</dd>`,
  );
  const names = html`<dt>${message(rows.length > 0 ? 'audit.otherAttrs' : 'audit.attrs')}</dt>
    <dd><code>${others.join(', ')}</code></dd>`;
  return attrs.length > 0 && html`<dl class="facts">${rows} ${others.length > 0 && names}</dl>`;
}

function decisionsOf(site: Site, { decisions = [] }: AuditEvent, texts: Texts): Html | false {
  const named = decisions.map((one) => ({ ...one, who: one.who && { id: nameOf(one.who) } }));
  const items = timelineOf(site, named, texts, { showsLogins: true }).map(
    ({ when, time, text }) => html`<li>${text} <time datetime="${when}">${time}</time></li>`,
  );
  return (
    items.length > 0 &&
    html`<ol class="earlier" aria-label="${texts.message('audit.earlier')}">
      ${items}
    </ol>`
  );
}

async function eventItem(site: Site, event: AuditEvent, before: AuditEvent | undefined, texts: Texts): Promise<Html> {
  const { when, action, author, step, request, group = '', outcome } = event;
  const { message, lang, translate } = texts;
  const what = message(`audit.${action}`, { group: parseDn(group)?.[0]?.[0]?.value ?? group });
  const title = step && ((await plainTitle(translate(site.steps.get(step)?.fixedLabels.title ?? ''))) || step);
  const cause = title
    ? message(author ? 'audit.atStep' : 'audit.atStepUnsigned', { step: title, request: request ?? '' })
    : message('audit.noRequest');
  const isSameDecision = request !== undefined && before?.request === request && before.step === step;
  return html`<li>
    <b>${author ? message('timeline.by', { what, who: nameOf(author) }) : what}</b>
    <div><time datetime="${when}">${zonedTime(when, lang, site.timeZone)}</time><br />${cause}</div>
    ${outcome && html`<p class="doubt">${message(`audit.outcome.${outcome}`)}</p>`}
    ${!isSameDecision && decisionsOf(site, event, texts)} ${changesOf(event, texts)}
  </li>`;
}

/** Those who accepted its request at a step with ACLs, or else whoever sent it from one, as with an invitation. */
function approvalOf(site: Site, events: AuditEvent[], texts: Texts): string {
  const creations = events.filter(({ action }) => action === 'created');
  const created = creations.findLast(({ outcome }) => !outcome) ?? creations.at(-1);
  if (!created || created.outcome) return texts.message('audit.noCreation');
  const { decisions = [], author, hasAcls, when } = created;
  const own = { action: decisions.length > 0 ? 'accepted' : 'submitted', who: author, hasAcls, superseded: undefined };
  const namesAt = (wanted: string): string[] => [
    ...new Set(
      [...decisions, own].flatMap((one) =>
        one.action === wanted && one.hasAcls && one.who && !one.superseded ? nameOf(one.who) : [],
      ),
    ),
  ];
  const [approvers, date] = [namesAt('accepted'), zonedTime(when, texts.lang, site.timeZone)];
  const names = approvers.length > 0 ? approvers : namesAt('submitted');
  if (names.length === 0) return texts.message('audit.unapproved', { when: date });
  const key = approvers.length > 0 ? 'audit.approved' : 'audit.madeBy';
  return texts.message(key, { when: date, who: new Intl.ListFormat(texts.lang).format(names) });
}

async function trailView(
  site: Site,
  trail: TrailPage,
  isFirstPage: boolean,
  { keep_days }: AuditOptions,
  texts: Texts,
): Promise<Html> {
  const { account, events, next } = trail;
  const { message } = texts;
  const link = (path: string, query: Record<string, string>): string =>
    inLanguage(site, `${basePathOf(site.mainUrl)}${path}?${new URLSearchParams({ account, ...query })}`, texts.lang);
  const kept = message('audit.kept', { count: keep_days });
  if (events.length === 0) return html`<p class="notice">${message('audit.nothing', { login: account })} ${kept}</p>`;
  const endAttr = site.people.endAttrName ?? '';
  const hasEndDate = events.some(({ values = {} }) => Object.hasOwn(values, endAttr));
  return html`<h2>${message('audit.heading', { login: account })}</h2>
    ${isFirstPage && html`<p class="notice">${approvalOf(site, events, texts)}</p>`}
    <ol class="timeline">
      ${events.map((event, at) => eventItem(site, event, events[at - 1], texts))}
    </ol>
    ${next && html`<p><a href="${link('/audit', { after: next })}">${message('audit.later')}</a></p>`}
    <p><a class="button secondary" href="${link('/api/audit', { format: 'csv' })}">${message('audit.download')}</a></p>
    <p class="small-print">${kept} ${hasEndDate && message('audit.endDate', { name: endAttr })}</p>`;
}

export function auditPage(web: Web, options: AuditOptions): Hono {
  const { site } = web;
  const basePath = basePathOf(site.mainUrl);

  async function answerFor(c: Context, reach: string | true, texts: Texts): Promise<Html> {
    const [login, after] = [readAccountName(c, texts), readAfter(c, texts)];
    const account = await accountWithin(site, reach, login);
    if (!account) return html`<p class="notice error">${texts.message('audit.outOfReach', { login })}</p>`;
    return trailView(site, await readTrail(site, { account, after, limit: eventsPerPage }), !after, options, texts);
  }

  return new Hono().get('/audit', async (c) => {
    const caller = await web.visitor(c);
    const { user, texts } = caller;
    const { message } = texts;
    const asked = c.req.query('account')?.trim() ?? '';
    const title = message('audit.title');
    if (!user) return signInPage(web, c, title, asked ? `/audit?${new URLSearchParams({ account: asked })}` : '/audit');
    const reach = await requireAuditor(site, options, caller);
    const body = html`<p class="back"><a href="${basePath}/steps">${message('allForms')}</a></p>
      <h1>${title}</h1>
      <form action="${basePath}/audit" role="search" class="look-up">
        <div class="field">
          <label for="account">${message('audit.account')}</label>
          <input
            id="account"
            name="account"
            value="${asked}"
            required
            maxlength="${longestToken}"
            autocomplete="off"
            autocapitalize="off"
            spellcheck="false"
          />
        </div>
        <button class="button">${message('audit.show')}</button>
      </form>
      ${asked && (await answerFor(c, reach, texts))}`;
    return web.pages.render(c, { title: asked ? `${asked} – ${title}` : title, body, user });
  });
}
