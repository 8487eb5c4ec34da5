// The address's fragment says which form is open, so a label's link to `#rules` must not replace it.
import { notify } from './notice.ts';

export function keepFragment(event: MouseEvent): void {
  const link = event.composedPath().find((target) => target instanceof HTMLAnchorElement);
  // The form's own links, as in its error summary, have been handled by now.
  if (!link?.hasAttribute('href') || event.defaultPrevented) return;
  const [address, fragment = ''] = link.href.split('#');
  if (address !== location.href.split('#')[0] || link.hash === location.hash) return;
  event.preventDefault();
  notify(`In your page, this link leads to #${fragment}. The playground stays on this form.`);
}
