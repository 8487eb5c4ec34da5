// The form of the values that the file has no column for.
import { ContextProvider } from '@lit/context';
import { html, render } from 'lit';
import type { Attr, Attrs, Values } from '../model/attr.ts';
import { mapAttrs } from '../model/declarations.ts';
import type { Plan } from '../model/plan.ts';
import { isGroup, isStaticText } from '../model/ui-type.ts';
import { errorSummary } from '../step/error-summary.ts';
import { layOut } from '../step/layout.ts';
import { withRows } from '../step/rows.ts';
import { Session, sessionContext } from '../session/session.ts';

/**
 * The step's attrs without those that columns fill. One that depends on a column may be needed by some rows only:
 * it is offered as optional, and the check of each row tells whether it was needed.
 */
export function attrsWithout(plan: Plan, matched: string[]): Attrs {
  const followsColumn = (name: string): boolean =>
    plan.attrs.get(name)!.parents.some((parent) => matched.includes(parent));
  const fromPatches = (name: string): Attr | undefined =>
    [...plan.entries.values()].map((entries) => entries.get(name)?.attr).find(Boolean);

  const kept = [...plan.attrs.values()].flatMap(({ name, base }): [string, Attr][] => {
    const attr = followsColumn(name) ? { ...(base ?? fromPatches(name)), optional: true } : base;
    return attr && !isGroup(attr) ? [[name, attr]] : [];
  });
  return mapAttrs(Object.fromEntries(kept), (attr, { name, list }) =>
    (!list && matched.includes(name)) || attr.uiType === 'homonym' || isStaticText(attr) ? undefined : attr,
  );
}

export class CommonValues {
  readonly element = document.createElement('div');
  readonly session: Session;
  /** The attrs that columns filled when this form was made. */
  readonly matched: string[];
  readonly setup: object;
  readonly #level: number;

  /** What the person had entered in `earlier` stays. */
  constructor(step: Session, matched: string[], level: number, earlier?: CommonValues) {
    const attrs = attrsWithout(step.form.plan, matched);
    const host = { announce: step.host.announce, edited: () => this.#draw() };
    this.session = new Session({ ...step.setup, attrs }, host);
    for (const [name, { input, problem }] of earlier?.session.form.edits ?? []) this.session.fill(name, input, problem);
    this.matched = matched;
    this.setup = step.setup;
    this.#level = level;
    new ContextProvider(this.element, { context: sessionContext, initialValue: this.session });
    this.#draw();
  }

  get isNeeded(): boolean {
    return this.session.form.fields().some(({ visible }) => visible);
  }

  /** Undefined when a value is wrong. Its error then shows, and the summary has the focus. */
  async accept(): Promise<Values | undefined> {
    const { session } = this;
    await session.settled();
    session.showErrors();
    this.#draw();
    this.element.querySelector<HTMLElement>('[data-focus]')?.focus();
    return session.errors.length ? undefined : session.form.submission();
  }

  #draw(): void {
    const { session, element } = this;
    render(
      html`${errorSummary(session, element, this.#level)}
        <div ${withRows(session, layOut(session.form.plan))}></div>`,
      element,
    );
  }
}
