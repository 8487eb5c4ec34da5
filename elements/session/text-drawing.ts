// Loads with the first text that has markup.
import { css } from 'lit';
import type { Values } from '../model/attr.ts';
import { holds, isPassword } from '../model/ui-type.ts';
import { compileTemplate, patchChildren, renderHtml, type Template } from '../template/index.ts';
import type { Destination } from '../template/links.ts';
import { display } from './choice-source.ts';
import { followLink, linkOf, type Link } from './links.ts';
import { adoptStyles } from './styles.ts';
import type { Row, TextElement } from './text-element.ts';
import { valueTableStyles } from './value-tables.ts';
import { ANY } from './watchers.ts';

export type Drawing = () => void;

const styles = css`
  :where(.cx comptex-text) :is(p, ul, ol) {
    margin: 0.75em 0;
  }
  :where(.cx comptex-text) > :first-child {
    margin-top: 0;
  }
  :where(.cx comptex-text) > :last-child {
    margin-bottom: 0;
  }
  :where(.cx comptex-text) img {
    max-width: 100%;
  }
  ${valueTableStyles}
`;

/** An empty cell hides the form's value too. Like the form's, a row's passwords cannot be read. */
function withRow(form: Values, row: Row): Values {
  const read = (name: string | symbol): unknown => {
    const cell = row.get(name as string);
    if (!cell) return form[name as string];
    return holds(cell.attr, isPassword) ? undefined : cell.value;
  };
  return new Proxy<Values>(
    {},
    {
      get: (_, name) => read(name),
      ownKeys: () => [...new Set([...Object.keys(form), ...row.keys()])],
      getOwnPropertyDescriptor: (_, name) =>
        read(name) === undefined ? undefined : { value: read(name), enumerable: true, configurable: true },
    },
  );
}

function scopeOf(text: TextElement): Values {
  const { session } = text;
  const { params, id, backend } = session.setup;
  const { row, ...variables } = text.variables ?? {};
  const form = session.liveValues((key) => text.watch(key));
  const v = row ? withRow(form, row) : form;
  return {
    v,
    v_pre: { ...backend?.target.masks, ...Object.fromEntries(params) },
    id,
    conf: backend?.answer.conf,
    v_display: (name: string) =>
      display(session, (row?.get(name) ?? session.form.get(name))?.attr ?? {}, v[name], text.refresh),
    get potential_homonyms() {
      text.watch(ANY);
      return session.homonyms ?? [];
    },
    ...variables,
  };
}

/** Draws the element's source into it, at each call. */
export function drawingOf(text: TextElement): Drawing {
  let template: Template | undefined;
  let links: Link[] = [];
  function link(anchor: HTMLElement | SVGElement, destination: Destination): string {
    anchor.dataset.comptexLink = String(links.length);
    links.push(linkOf(text.session, destination));
    return links.at(-1)!.href;
  }
  text.onclick = (event) => followLink(event, text.session, links);
  return () => {
    adoptStyles(text, styles);
    links = [];
    try {
      if (text.kind === 'template') template ??= compileTemplate(text.source);
      patchChildren(text, template?.render(scopeOf(text), link) ?? renderHtml(text.source));
      text.classList.remove('cx-broken');
    } catch (error) {
      const { message } = text.session.texts;
      text.classList.add('cx-broken');
      text.textContent = message('brokenText', { cause: (error as Error).message });
    }
  };
}
