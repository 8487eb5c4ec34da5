import type { HtmlToTextOptions } from 'html-to-text';

const options: HtmlToTextOptions = {
  // A wrapped link cannot be followed.
  wordwrap: false,
  selectors: [
    { selector: 'a', options: { hideLinkHrefIfSameAsText: true, linkBrackets: ['<', '>'] } },
    { selector: 'img', format: 'skip' },
    { selector: 'table', format: 'dataTable', options: { uppercaseHeaderCells: false, maxColumnWidth: 1000 } },
    ...['h1', 'h2', 'h3', 'h4', 'h5', 'h6'].map((selector) => ({ selector, options: { uppercase: false } })),
  ],
};

let convert: ((html: string) => string) | undefined;

/** A mail's HTML as text. The library loads with the first mail. */
export async function toPlainText(html: string): Promise<string> {
  convert ??= (await import('html-to-text')).compile(options);
  return convert(html);
}
