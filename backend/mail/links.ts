// Every link of a mail to the site opens in the mail's language. It is done on the result, and not on the variables,
// so that a template can still write `{{site_url}}/forgotten-password`.
import { languageParameter } from '../language.ts';

/** Of the entities, only those of `&` and `=` can be inside an address: `&nbsp;` is a space. */
const bareLink = /(?<=^|\s|&nbsp;)https?:(?:(?!&(?!amp;|#x3D;)#?\w+;)\S)*[\w/=-]/g;

/** `query` is what each link gains. */
export function withQueryInLinks(html: string, mainUrl: string, query: string): string {
  /** The address is in HTML, where `&#` starts a character and not a fragment. */
  function completed(url: string): string {
    const rest = url.slice(mainUrl.length);
    const isPage = url.startsWith(mainUrl) && /^($|[?#]|\/(?!api\/))/.test(rest);
    if (!isPage || rest.includes(languageParameter)) return url;
    const end = url.search(/(?<!&)#|$/);
    const page = url.slice(0, end);
    return `${page}${page.includes('?') ? '&amp;' : '?'}${query}${url.slice(end)}`;
  }

  const inTag = (tag: string): string =>
    tag.replace(/(\shref\s*=\s*)(["'])(.*?)\2/i, (_, name, quote, url) => name + quote + completed(url) + quote);
  // The site's bare address is a name more than a link, and a sentence's punctuation is not part of one.
  const inText = (text: string): string => text.replace(bareLink, (url) => (url === mainUrl ? url : completed(url)));

  return html.replace(/<[^<>]*>|[^<]+/g, (piece) =>
    /^<a\s/i.test(piece) ? inTag(piece) : piece.startsWith('<') ? piece : inText(piece),
  );
}
