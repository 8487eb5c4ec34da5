import { noChange } from 'lit';
import { directive, Directive, type DirectiveResult, type ElementPart } from 'lit/directive.js';
import type { Row } from './layout.ts';
import { adoptStyles } from '../session/styles.ts';
import type { Session } from '../session/session.ts';

/**
 * More than a tall screen shows. Rows stand in blocks, because the layout that follows a key
 * goes through all the siblings of the row and of each of its ancestors.
 */
const BLOCK_SIZE = 40;

/**
 * At first the browser lays out only the blocks that are near the screen, or that the focus or a search goes to.
 * The others follow, frame by frame: left in that state, they would clip their pop-ups and have a guessed height.
 */
function layOutFrom(block: Element | null): void {
  block?.removeAttribute('data-later');
  if (block) requestAnimationFrame(() => setTimeout(layOutFrom, 0, block.nextElementSibling));
}

function fill(parent: Element, elements: Element[], rows: Row[]): void {
  for (let start = 0, end; start < elements.length; start = end) {
    // Fields can share a line only inside one block. 120 of one width fill whole lines.
    for (end = start + BLOCK_SIZE; rows[end]?.shares && end < start + 3 * BLOCK_SIZE;) end++;
    const block = document.createElement('div');
    block.setAttribute('data-later', '');
    block.append(...elements.slice(start, end));
    parent.append(block);
  }
  layOutFrom(parent.firstElementChild);
}

/** Moves only what is out of place. An element that moves loses the focus, so the others go around the one that has it. */
function reorder(parent: Element, present: Element[], wanted: Element[]): void {
  const focused = present.findIndex((element) => element.matches(':focus-within'));
  const focusedAt = wanted.indexOf(present[focused]!);
  let lastKept = -1;
  wanted.forEach((element, index) => {
    const place = present.indexOf(element);
    if (place > lastKept && (index >= focusedAt || place < focused)) lastKept = place;
    else if (index) wanted[index - 1]!.after(element);
    else parent.firstElementChild!.prepend(element);
  });
}

const kindOf = ({ tabs, rows }: Row): string => (tabs ? 'tabs' : rows ? 'section' : 'field');

function createRow(kind: string): Element {
  const element = document.createElement(`comptex-${kind}`);
  if (kind !== 'tabs') element.setAttribute('part', kind);
  return element;
}

async function styleWidths(parent: Element): Promise<void> {
  const { widthStyles } = await import('../fields/widths.ts');
  if (parent.isConnected) adoptStyles(parent, widthStyles);
}

/** Lit's `repeat` would do, but it adds a template and two markers to each row, and its own weight to the first load. */
class Rows extends Directive {
  #elements = new Map<string, Element>();

  render(_session: Session, _rows: Row[]): unknown {
    return noChange;
  }

  /** A row that was there keeps its element, and so its focus and its error. */
  override update({ element: parent }: ElementPart, [session, rows]: [Session, Row[]]): unknown {
    const before = this.#elements;
    this.#elements = new Map();
    for (const row of rows) {
      const { name, tabs, spanningTitle } = row;
      const key = `${kindOf(row)} ${name}`;
      const element = before.get(key) ?? createRow(kindOf(row));
      this.#elements.set(
        key,
        Object.assign(
          element,
          tabs
            ? { session, tabs }
            : { session, attrName: name, ...(row.rows ? { rows: row.rows } : { spanningTitle }) },
        ),
      );
    }
    for (const [key, element] of before) if (!this.#elements.has(key)) element.remove();
    const hasWidths = rows.some(({ shares }) => shares);
    parent.classList.toggle('cx-columns', hasWidths);
    if (hasWidths) session.waitFor(styleWidths(parent));
    const wanted = [...this.#elements.values()];
    if (parent.firstChild) reorder(parent, [...before.values()], wanted);
    else fill(parent, wanted, rows);
    return noChange;
  }
}

/** Fills an element that has no other content: `<div ${withRows(session, rows)}></div>`. */
export const withRows: (session: Session, rows: Row[]) => DirectiveResult = directive(Rows);
