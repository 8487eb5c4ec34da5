import type { HtmlToTextOptions } from 'html-to-text';

const inline = ['a', 'h1', 'h2', 'h3', 'h4'].map((selector) => ({ selector, format: 'inline' }));
const options: HtmlToTextOptions = { wordwrap: false, selectors: [...inline, { selector: 'img', format: 'skip' }] };

let convert: ((html: string) => string) | undefined;

/** A step's title is HTML, and a page's `<title>` is one line of text. The library loads with the first such page. */
export async function plainTitle(html: string): Promise<string> {
  convert ??= (await import('html-to-text')).compile(options);
  return convert(html).replaceAll('\n', ' ').trim();
}
