import { html, nothing, type TemplateResult } from 'lit';
import type { Texts } from '../model/texts.ts';
import { ApiError } from '../session/api.ts';
import { inLanguage } from '../session/language.ts';

/** Why a step could not be opened or sent. */
export interface Failure {
  message: string;
  status?: number;
  signInUrl?: string;
  code?: string;
  /** Where to ask for a new link. */
  renewUrl?: string;
  /** The hook wants the person to go back. */
  goBack?: true;
  /** For its moderators: whom a request that is past this step is about. */
  name?: string;
  /** The failure is temporary: the same call may work later. */
  temporary?: boolean;
  /** The key of the message that says what signing in keeps of the person's work. */
  afterSignIn?: string;
}

export function failureOf(error: unknown, { message }: Texts): Failure {
  if (!(error instanceof ApiError)) return { message: message('brokenForm', { cause: (error as Error).message }) };
  const { status, answer } = error;
  return {
    ...answer,
    message: answer?.error ?? message(status ? 'badAnswer' : 'noAnswer', { status }),
    status,
    signInUrl: answer?.authenticate?.url,
    temporary: !answer || status >= 500 || status === 429 || Boolean(answer.confirmation),
  };
}

const titleByStatus: Record<number, string> = {
  400: 'refusedTitle',
  401: 'signInTitle',
  403: 'forbiddenTitle',
  404: 'notFoundTitle',
  409: 'decidedTitle',
};

/** The heading that stands in for the step's own, which did not load. */
export function failureTitle({ status = 0, code, name }: Failure, { message }: Texts): string {
  if (code === 'decided' && name) return name;
  if (code === 'linkInvalid' || code === 'linkNeeded') return message('badLinkTitle');
  return message(titleByStatus[code === 'confirmationNeeded' ? 0 : status] ?? 'unavailableTitle');
}

function signInLink(url: string, label: string): TemplateResult {
  const href = (): string => `${url}${url.includes('?') ? '&' : '?'}then=${encodeURIComponent(location.href)}`;
  // The page's own router may have changed the address since the render.
  const refresh = (event: Event): unknown => ((event.currentTarget as HTMLAnchorElement).href = href());
  return html`<a class="cx-button cx-primary" part="button" href=${href()} @click=${refresh}>${label}</a>`;
}

/** A browser does not send the session's cookie from a page of another site, and a script cannot tell which are. */
function hostedLink(page: URL | undefined, texts: Texts): unknown {
  if (!page || page.hostname === location.hostname) return nothing;
  return html`<a class="cx-hint" href=${inLanguage(page, texts)}
    >${texts.message('openHosted', { host: page.host })}</a
  >`;
}

/**
 * Without `retry`, the notice stands above a form whose own button tries again.
 * `toPrevious` opens the browser step before this one, which the browser's own Back button does not reach.
 */
export function failureNotice(
  failure: Failure,
  texts: Texts,
  retry?: () => void,
  hostedPage?: URL,
  toPrevious?: () => void,
): TemplateResult {
  const { message, status, signInUrl, renewUrl, temporary, goBack } = failure;
  const isSignedOut = status === 401;
  // Signing in leaves the page, and a draft holds no file and no password.
  const kept = signInUrl ? (failure.afterSignIn ?? 'valuesKeptAtSignIn') : temporary && 'valuesKept';
  const button = (key: string, press: () => void): TemplateResult =>
    html`<button type="button" class="cx-button" part="button" @click=${press}>${texts.message(key)}</button>`;
  const action = signInUrl
    ? [signInLink(inLanguage(signInUrl, texts), texts.message('signIn')), hostedLink(hostedPage, texts)]
    : renewUrl
      ? html`<a class="cx-button cx-primary" part="button" href=${renewUrl}>${texts.message('renewLink')}</a>`
      : temporary && retry && button(isSignedOut ? 'goOn' : 'tryAgain', retry);
  const back =
    (toPrevious || (goBack && history.length > 1)) &&
    (retry || !temporary) &&
    button('goBack', toPrevious ?? (() => history.back()));
  const said = !retry && kept ? `${message} ${texts.message(kept)}` : message;
  // In Firefox, Orca drops an alert that comes with the focus, and says the name of what took the focus.
  return html`<div
    class="cx-notice ${isSignedOut || status === 409 ? '' : 'cx-failure'}"
    part="notice failure"
    role="group"
    aria-label=${said}
    tabindex="-1"
    data-focus
    ?data-signed-out=${isSignedOut}
  >
    <div role="alert">${said}</div>
    ${action || back ? html`<div class="cx-actions">${action || nothing}${back || nothing}</div>` : nothing}
  </div>`;
}
