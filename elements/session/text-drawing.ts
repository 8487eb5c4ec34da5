// Loads with the first text that has markup.
import { css } from 'lit';
import type { Values } from '../model/attr.ts';
import { compileTemplate, patchChildren, renderHtml, type Template } from '../template/index.ts';
import { display } from './choice-source.ts';
import { adoptStyles } from './styles.ts';
import type { TextElement } from './text-element.ts';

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
`;

function scopeOf(text: TextElement): Values {
  const { session } = text;
  const v = session.liveValues((key) => text.watch(key));
  return {
    v,
    v_pre: Object.fromEntries(session.setup.params),
    id: session.setup.id,
    v_display: (name: string) => display(session, session.form.get(name)?.attr ?? {}, v[name], text.refresh),
    ...text.variables,
  };
}

/** Draws the element's source into it, at each call. */
export function drawingOf(text: TextElement): Drawing {
  let template: Template | undefined;
  return () => {
    adoptStyles(text, styles);
    try {
      if (text.kind === 'template') template ??= compileTemplate(text.source);
      patchChildren(text, template?.render(scopeOf(text)) ?? renderHtml(text.source));
      text.classList.remove('cx-broken');
    } catch (error) {
      const { message } = text.session.texts;
      text.classList.add('cx-broken');
      text.textContent = message('brokenText', { cause: (error as Error).message });
    }
  };
}
