// The HTML that shows a setup in any page.
import type { Setup } from '../source/setup.ts';
import { themeCss, type Look } from './look.ts';

const entities: Record<string, string> = { '&': '&amp;', "'": '&#39;', '"': '&quot;', '<': '&lt;', '>': '&gt;' };
const escape = (text: string, special: RegExp): string => text.replace(special, (character) => entities[character]!);

function jsonAttribute(name: string, value: object): string[] {
  if (name !== 'attrs' && !Object.keys(value).length) return [];
  const lines = Object.entries(value).map(([key, one]) => `    ${JSON.stringify(key)}: ${JSON.stringify(one)}`);
  return [`  ${name}='{\n${escape(lines.join(',\n'), /[&'<>]/g)}\n  }'`];
}

export function embedSnippet(
  { attrs, values, labels, options, translations }: Setup,
  look: Look,
  scriptUrl: string,
): string {
  const theme = themeCss(look);
  return [
    `<script type="module" src="${escape(scriptUrl, /[&"<>]/g)}"></script>`,
    ...(theme.length ? ['<style>', '  comptex-step {', ...theme.map((line) => `    ${line}`), '  }', '</style>'] : []),
    '<comptex-step',
    `  lang="${look.lang}"`,
    ...(options.country ? [`  country="${escape(options.country, /[&"<>]/g)}"`] : []),
    ...(options.tabs_as_pages ? ['  tabs-as-pages'] : []),
    ...Object.entries({ attrs, v: values, labels, translations }).flatMap(([name, value]) =>
      jsonAttribute(name, value),
    ),
    '></comptex-step>',
  ].join('\n');
}
