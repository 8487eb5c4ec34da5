// Runs before all the other code of the script, which may throw in such a browser. docs/browsers.md has the versions.
import { startMessages } from './locales/sections.ts';

/** In turn, these came with Safari 16.4, Firefox 115 and Chrome 111. */
const isRecent = 'ElementInternals' in self && 'toSorted' in [] && CSS.supports('color:color-mix(in srgb,red,red)');

if (!isRecent && !customElements.get('comptex-step')) {
  for (const name of ['step', 'inbox', 'catalog', 'accounts']) {
    customElements.define(
      `comptex-${name}`,
      class extends HTMLElement {
        connectedCallback(): void {
          const notice = document.createElement('p');
          const lang = (this.closest<HTMLElement>('[lang]')?.lang ?? navigator.language).slice(0, 2).toLowerCase();
          notice.lang = startMessages[lang] ? lang : 'en';
          notice.append(startMessages[notice.lang]!.oldBrowser as string);
          notice.style.cssText = 'padding:1em;border:1px solid';
          this.replaceChildren(notice);
        }
      },
    );
  }
}
