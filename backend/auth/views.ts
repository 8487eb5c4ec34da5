// The pages of signing in and out.
import type { Context } from 'hono';
import { html, raw } from 'hono/html';
import { formatInstant } from '../../elements/model/index.ts';
import type { ErrorStatus } from '../errors.ts';
import type { Html, Pages } from '../pages/pages.ts';
import type { User } from '../step.ts';
import type { PasswordWarning } from './password-standing.ts';
import type { Refusal } from './refusal.ts';
import { minutes } from './throttle.ts';

type Answer = Response | Promise<Response>;

interface FormView {
  action: string;
  destination: string;
}

export interface SignInView extends FormView {
  name?: string;
  refusal?: Refusal;
  takesAddress?: boolean;
  forgottenUrl?: string;
}

export interface Views {
  explain(c: Context, refusal: Refusal): string;
  signInForm(c: Context, view: SignInView): Answer;
  refused(c: Context, view: { refusal: Refusal; homeUrl: string; retryUrl?: string }): Answer;
  /** A title is the config's own HTML. */
  restricted(c: Context, view: { user: User; refusal: Refusal; links: { url: string; title: string }[] }): Answer;
  passwordWarning(
    c: Context,
    view: { user: User; warning: PasswordWarning; changeUrl?: string; destination: string },
  ): Answer;
  signOutForm(c: Context, view: FormView): Answer;
  signedOut(c: Context, view: { homeUrl: string; destination: string; serverUrl?: string; byServer: boolean }): Answer;
}

/** A 401 must carry a challenge, and the only one that fits would make the browser open its own password box. */
const pageStatus = ({ status }: Refusal): ErrorStatus => (status === 401 ? 403 : status);

export function createViews(pages: Pages, timeZone: string): Views {
  const explain: Views['explain'] = (c, { code, params }) => pages.texts(c).message(code, params);

  const signInForm: Views['signInForm'] = (
    c,
    { action, destination, name = '', refusal, takesAddress, forgottenUrl },
  ) => {
    const { message } = pages.texts(c);
    const title = message('signInPageTitle');
    const describedBy = (...ids: unknown[]): Html | '' =>
      ids.some(Boolean) ? html`aria-describedby="${ids.filter(Boolean).join(' ')}"` : '';
    // An account that has had too many failures under another name is refused in the same words.
    const pause = refusal?.code === 'wrongCredentials' && ` ${message('signInPause', { minutes })}`;
    // The form shows these two only on a site that has no step for a change.
    const needsNew = refusal?.code === 'passwordExpired' || refusal?.code === 'passwordMustChange';
    const wayOut = needsNew
      ? ` ${message(forgottenUrl ? 'signInUseReset' : 'signInAskForReset')}`
      : refusal?.code === 'tooManyFailures' && forgottenUrl && ` ${message('signInOrReset')}`;
    return pages.render(c, {
      title: refusal ? message('signInErrorPrefix', { title }) : title,
      status: refusal && pageStatus(refusal),
      formAction: [new URL(destination).origin],
      body: html`<h1>${title}</h1>
        ${refusal && html`<p id="problem" class="notice error" role="alert">${explain(c, refusal)}${pause}${wayOut}</p>`}
        <form method="post" action="${action}">
          <input type="hidden" name="then" value="${destination}" />
          <div class="field">
            <label for="username">${message('signInUserName')}</label>
            ${takesAddress && html`<span id="name-hint" class="hint">${message('signInNameHint')}</span>`}
            <input
              id="username"
              name="username"
              value="${name}"
              required
              autocomplete="username"
              autocapitalize="none"
              spellcheck="false"
              ${describedBy(refusal && 'problem', takesAddress && 'name-hint')}
              ${name ? '' : 'autofocus'}
            />
          </div>
          <div class="field">
            <label for="password">${message('signInPassword')}</label>
            <input
              id="password"
              name="password"
              type="password"
              required
              autocomplete="current-password"
              ${describedBy(refusal && 'problem')}
              ${name ? 'autofocus' : ''}
            />
          </div>
          <button class="button">${message('signInSubmit')}</button>
        </form>
        ${forgottenUrl && html`<p class="aside"><a href="${forgottenUrl}">${message('signInForgotten')}</a></p>`}`,
    });
  };

  const refused: Views['refused'] = (c, { refusal, homeUrl, retryUrl }) => {
    const { message } = pages.texts(c);
    const title = message(c.req.path.endsWith('/logout') ? 'signOutFailedTitle' : 'signInFailedTitle');
    return pages.render(c, {
      title,
      status: pageStatus(refusal),
      body: html`<h1>${title}</h1>
        <p class="notice error">${explain(c, refusal)}</p>
        ${retryUrl && html`<p><a class="button" href="${retryUrl}">${message('signInAgain')}</a></p>`}
        <p><a href="${homeUrl}">${message('signInHome')}</a></p>`,
    });
  };

  const restricted: Views['restricted'] = (c, { user, refusal, links }) => {
    const { message, translate } = pages.texts(c);
    const title = message('restrictedTitle');
    return pages.render(c, {
      title,
      user,
      body: html`<h1>${title}</h1>
        <p class="notice">${explain(c, refusal)}</p>
        <p>${message('restrictedSteps')}</p>
        <ul class="step-list">
          ${links.map((link) => html`<li><a href="${link.url}">${raw(translate(link.title))}</a></li>`)}
        </ul>`,
    });
  };

  const passwordWarning: Views['passwordWarning'] = (c, { user, warning, changeUrl, destination }) => {
    const { message, lang } = pages.texts(c);
    const { graceLogins: count, expiresAt = 0 } = warning;
    const title = message(count === undefined ? 'expiry.soonTitle' : 'expiry.pastTitle');
    const lead =
      count === undefined
        ? message('expiry.soon', { when: formatInstant(new Date(expiresAt).toISOString(), lang, timeZone) })
        : message(count ? 'expiry.grace' : 'expiry.lastGrace', { count });
    return pages.render(c, {
      title,
      user,
      body: html`<h1>${title}</h1>
        <p class="notice">${lead}</p>
        ${
          changeUrl
            ? html`<p><a class="button" href="${changeUrl}">${message('expiry.change')}</a></p>
                <p><a href="${destination}">${message('expiry.later')}</a></p>`
            : html`<p>${message('expiry.elsewhere')}</p>
                <p><a class="button" href="${destination}">${message('signInContinue')}</a></p>`
        }`,
    });
  };

  const signOutForm: Views['signOutForm'] = (c, { action, destination }) => {
    const { message } = pages.texts(c);
    const title = message('signOutTitle');
    return pages.render(c, {
      title,
      formAction: [new URL(destination).origin],
      body: html`<h1>${title}</h1>
        <p>${message('signOutQuestion')}</p>
        <form method="post" action="${action}">
          <input type="hidden" name="then" value="${destination}" />
          <button class="button">${message('signOutSubmit')}</button>
        </form>`,
    });
  };

  const signedOut: Views['signedOut'] = (c, { homeUrl, destination, serverUrl, byServer }) => {
    const { message } = pages.texts(c);
    const title = message('signedOutTitle');
    const host = serverUrl && new URL(serverUrl).hostname;
    const advice = host
      ? html`<p class="notice">${message('signedOutHereOnly', { host })}</p>
          <p><a class="button" href="${serverUrl}">${message('signOutThere', { host })}</a></p>`
      : html`<p class="notice">${message('signedOutCloseBrowser')}</p>`;
    return pages.render(c, {
      title,
      body: html`<h1>${title}</h1>
        ${byServer && advice}
        <p><a href="${destination}">${message(destination === homeUrl ? 'signInHome' : 'signedOutGoBack')}</a></p>`,
    });
  };

  return { explain, signInForm, refused, restricted, passwordWarning, signOutForm, signedOut };
}
