// A form in pages, for `tabs_as_pages` and `labels.review`: which page is open, and how the person moves.
// All the pages stay in the tree, so that a control keeps what was entered in it.
import type { FieldError } from '../../model/protocol.ts';
import { holds, isFile, isPassword } from '../../model/ui-type.ts';
import { adoptStyles } from '../../session/styles.ts';
import { ANY } from '../../session/watchers.ts';
import { findField } from '../error-summary.ts';
import type { FormView } from '../form-view.ts';
import type { StepSession } from '../setup.ts';
import { backButton, pagesView, type PagedForm } from './pages-view.ts';
import { PageHistory, SavedPage } from './place.ts';
import { hasContent, REVIEW, splitForm, type Page, type Split } from './split.ts';
import { pagesStyles } from './styles.ts';

/** The person was taken back from a later page, by a Change link or by an error. */
interface Detour {
  from: string;
  /** The pages that existed then. They need no second visit. */
  known: Set<string>;
}

/** Whoever opens a request that is complete wants to read it first, unless it has something that only a page shows. */
function startsOnReview({ form, setup }: StepSession): boolean {
  if (!setup.id || setup.directoryValues || form.errors().length) return false;
  return !form.fields().some(({ attr }) => attr.uiType === 'iframe');
}

export class Pages {
  readonly #session: StepSession;
  /** Renders now, and answers the element that holds everything. */
  readonly #draw: () => HTMLElement;
  readonly #saved: SavedPage;
  readonly #history?: PageHistory;
  /** Pages that `uiHidden` hides, but that had an error to fix. */
  readonly #forced = new Set<string>();
  readonly #startsOnReview: boolean;
  #made?: Split & { from: unknown };
  #name: string;
  #detour?: Detour;
  #seenAttempts: number;
  #view?: FormView;
  /** The outline of the last render. */
  #drawn: unknown[] = [];

  constructor(session: StepSession, draw: () => HTMLElement) {
    this.#session = session;
    this.#draw = draw;
    this.#seenAttempts = session.attempts;
    this.#startsOnReview = startsOnReview(session);
    this.#saved = new SavedPage(session);
    this.#name = this.#firstToOpen().name;
    this.#saved.write(this.#name);
    if (session.setup.showsAtOnce) this.#history = new PageHistory(this.#name, (name) => this.#visit(name));
    session.watchers.add(ANY, () => queueMicrotask(() => this.#isStale() && draw()));
  }

  /** False on the last page, which is the one that sends. */
  get hasNext(): boolean {
    return this.#shown().at(-1) !== this.#page;
  }

  /** Checks this page, then opens the next. An earlier page comes first when a later answer has made it wrong. */
  next(): void {
    const page = this.#page;
    const wrong = this.#pagesOf(this.#session.form.errors());
    const toFix = wrong.includes(page) ? page : wrong.find((one) => this.#isBefore(one, page));
    if (toFix) return this.#showErrors(toFix);
    const following = this.#following();
    // A question that has yet to be asked is not the person's mistake.
    const isMistaken = this.#errorsOn(following).some(({ code }) => code !== 'required');
    if (isMistaken || (!hasContent(this.#session.form, following) && this.#errorsOn(following).length))
      return this.#showErrors(following);
    this.#open(following);
    this.#focusPage();
  }

  /** Keeps the page's own `<form>` from sending before the last page. */
  holdBack(internals: ElementInternals): void {
    const [wrong] = this.#pagesOf(this.#session.form.errors());
    if (!this.hasNext || (wrong && !this.#isBefore(this.#page, wrong))) return;
    const button = this.#view?.root.querySelector<HTMLElement>('[part~=next-button]') ?? undefined;
    internals.setValidity({ customError: true }, this.#session.texts.message('pages.unfinished'), button);
  }

  render(view: FormView): PagedForm {
    this.#view = view;
    adoptStyles(view.root, pagesStyles);
    this.#followErrors();
    this.#drawn = this.#outline();
    const session = this.#session;
    const [page, shown] = [this.#page, this.#shown()];
    const change = (name: string): void => this.#change(name);
    const isStart = this.#startsOnReview && page.name === REVIEW;
    const isOneForm = !session.setup.options.tabs_as_pages;
    return {
      content: pagesView({ ...view, pages: this.#split.pages, shown, page, change, redraw: this.#draw }),
      isLater: page !== shown[0] && !isStart,
      nextLabel: this.hasNext ? session.texts.message(this.#detour || isOneForm ? 'goOn' : 'pages.next') : undefined,
      backButton: !isStart && this.#previous() ? backButton(view, () => this.#back()) : undefined,
      // Its second click would skip the page that the first has opened, or send the form.
      dropDoubleClick: (event) => event.detail > 1 && event.preventDefault(),
    };
  }

  get #split(): Split {
    const { form, setup } = this.#session;
    if (this.#made?.from !== form) this.#made = { ...splitForm(form, setup.options), from: form };
    return this.#made;
  }

  /** Other attrs may have come, which lack the page that was open. */
  get #page(): Page {
    const { pages } = this.#split;
    return this.#named(this.#name) ?? pages.find((page) => hasContent(this.#session.form, page)) ?? pages[0]!;
  }

  #named(name: string | undefined): Page | undefined {
    return this.#split.pages.find((page) => page.name === name);
  }

  #isBefore(page: Page, other: Page): boolean {
    const { pages } = this.#split;
    return pages.indexOf(page) < pages.indexOf(other);
  }

  #shown(): Page[] {
    const { form } = this.#session;
    const open = this.#page;
    return this.#split.pages.filter(
      (page) => page === open || hasContent(form, page) || (this.#forced.has(page.name) && form.get(page.name)),
    );
  }

  /** The pages that have one of these errors, in form order. */
  #pagesOf(errors: FieldError[]): Page[] {
    const wrong = new Set(errors.map(({ attrName }) => this.#split.pageOf.get(attrName)));
    return this.#split.pages.filter((page) => wrong.has(page));
  }

  /** The form's own errors, and those of the server whose value has not changed since. */
  #errorsOn(page: Page): FieldError[] {
    const session = this.#session;
    const names = [...this.#split.pageOf].flatMap(([name, holder]) => (holder === page ? name : []));
    return names.flatMap((attrName) => session.problemsOf(attrName).map((problem) => ({ ...problem, attrName })));
  }

  /** After a detour, only the pages that are new or wrong stand before the one that it started from. */
  #following(): Page {
    const [page, shown, detour] = [this.#page, this.#shown(), this.#detour];
    const isDue = (one: Page): boolean =>
      (shown.includes(one) && (one.name === detour?.from || !detour?.known.has(one.name))) ||
      this.#errorsOn(one).length > 0;
    return this.#split.pages.find((one) => this.#isBefore(page, one) && isDue(one)) ?? shown.at(-1)!;
  }

  #previous(): Page | undefined {
    const shown = this.#shown();
    return shown.find(({ name }) => name === this.#detour?.from) ?? shown[shown.indexOf(this.#page) - 1];
  }

  /** The wanted page, or an earlier one that cannot be passed. */
  #reachable(wanted: Page | undefined, stops: FieldError[] = this.#session.form.errors()): Page {
    const { form } = this.#session;
    const present = this.#split.pages.filter((page) => hasContent(form, page));
    if (!wanted || !present.includes(wanted)) return present[0] ?? this.#split.pages[0]!;
    return this.#pagesOf(stops).find((page) => present.includes(page) && this.#isBefore(page, wanted)) ?? wanted;
  }

  #firstToOpen(): Page {
    const { form, setup } = this.#session;
    const fields = form.fields();
    if (setup.backend?.answer.noInteraction)
      return this.#reachable(this.#split.pages.filter((page) => hasContent(form, page)).at(-1));
    const saved = form.edits.size ? this.#named(this.#saved.read()) : undefined;
    if (saved) {
      // A draft has no password and no file. The person must see that they are gone.
      const lost = fields.filter(
        ({ name, attr, readOnly, opened }) =>
          !readOnly && (form.edits.has(name) || !opened) && holds(attr, (one) => isPassword(one) || isFile(one)),
      );
      const stops = lost.map(({ name }) => ({ attrName: name, code: 'required', message: '' }));
      return this.#reachable(saved, [...form.errors(), ...stops]);
    }
    return this.#reachable(this.#startsOnReview ? this.#named(REVIEW) : undefined);
  }

  /** A move back to an earlier page, with `isDetour`, ends where it started. */
  #open(page: Page, isDetour = false): void {
    if (page === this.#page) return;
    if (isDetour) this.#detour ??= { from: this.#page.name, known: new Set(this.#shown().map(({ name }) => name)) };
    const from = this.#named(this.#detour?.from);
    if (!from || !this.#isBefore(page, from)) this.#detour = undefined;
    if (!hasContent(this.#session.form, page)) this.#forced.add(page.name);
    this.#name = page.name;
    this.#session.errors = [];
    // Whoever reads the next page must not meet what was last said of this one.
    this.#session.host.announce('');
    this.#saved.write(page.name);
    this.#history?.push(page.name);
  }

  #back(): void {
    const previous = this.#previous();
    if (!previous || this.#view?.sending) return;
    this.#open(previous);
    this.#focusPage();
  }

  #change(attrName: string): void {
    if (this.#view?.sending || this.#view?.disabled) return;
    this.#open(this.#split.pageOf.get(attrName)!, true);
    findField(this.#draw(), { attrName, code: '', message: '' })?.focus();
  }

  /** The browser's Back or Forward button. */
  #visit(name: string): string | undefined {
    if (this.#view?.flow.pages !== this || !this.#view.root.querySelector('.cx-pages')) return undefined;
    if (this.#view.sending) return this.#name;
    const [wanted, page] = [this.#named(name), this.#page];
    const opened = wanted && this.#detour?.from === name ? wanted : this.#reachable(wanted);
    if (opened === page) return page.name;
    this.#detour = undefined;
    this.#name = opened.name;
    this.#session.errors = [];
    this.#saved.write(opened.name);
    this.#focusPage();
    return opened.name;
  }

  #showErrors(page: Page): void {
    const session = this.#session;
    const isNew = page !== this.#page;
    const hasOwn = this.#pagesOf(session.form.errors()).includes(page);
    const fromServer = isNew && !hasOwn ? this.#split.pages.flatMap((one) => this.#serverErrorsOn(one)) : undefined;
    this.#open(page, true);
    session.showErrors(fromServer);
    this.#keepErrorsOfPage();
    const root = this.#draw();
    if (session.errors[0]) findField(root, session.errors[0])?.openTabs();
    root.querySelector<HTMLElement>('[data-focus]')?.focus();
  }

  #serverErrorsOn(page: Page): FieldError[] {
    return this.#errorsOn(page).filter(({ attrName }) => !this.#session.form.get(attrName)?.problems.length);
  }

  /** A submit checks the whole form, and so does the page's own `<form>`. The first page that is wrong then opens. */
  #followErrors(): void {
    const session = this.#session;
    if (session.attempts === this.#seenAttempts) return;
    const { errors } = session;
    const [wrong] = this.#pagesOf(errors);
    if (wrong && (!this.hasNext || this.#isBefore(wrong, this.#page))) this.#open(wrong, true);
    session.errors = errors;
    this.#keepErrorsOfPage();
  }

  /** An error that names no field of the form belongs to every page. */
  #keepErrorsOfPage(): void {
    const [session, page] = [this.#session, this.#page];
    this.#seenAttempts = session.attempts;
    session.errors = session.errors.filter(({ attrName }) => (this.#split.pageOf.get(attrName) ?? page) === page);
  }

  #focusPage(): void {
    const left = (this.#view?.root.getRootNode() as Document | undefined)?.activeElement;
    const root = this.#draw();
    const page = root.querySelector('.cx-page:not([hidden])');
    const target = page?.querySelector<HTMLElement>('.cx-page-head > *') ?? root.querySelector('.cx-title') ?? root;
    target.focus({ preventScroll: true });
    // Orca is silent about the focus if the caret came with it, or if what had the focus went with its page.
    getSelection()?.removeAllRanges();
    if (left && !left.getClientRects().length && target !== root) this.#session.host.announce(target.textContent);
    if (root.getBoundingClientRect().top < 0) root.scrollIntoView();
    if (target !== root) target.scrollIntoView({ block: 'nearest' });
  }

  /** What the headings, the progress and the buttons depend on. A keystroke that changes none of it draws nothing. */
  #outline(): unknown[] {
    return this.#shown().flatMap((page) => [page, page.isTab && this.#session.form.get(page.name)]);
  }

  #isStale(): boolean {
    const outline = this.#outline();
    const isSame = outline.length === this.#drawn.length && outline.every((one, at) => one === this.#drawn[at]);
    return !isSame || this.#name === REVIEW;
  }
}

const bySession = new WeakMap<StepSession, Pages>();

/** A form that opens again, in another language or with other attrs, stays on its page. */
export function pagesOf(session: StepSession, draw: () => HTMLElement): Pages {
  if (!bySession.has(session)) bySession.set(session, new Pages(session, draw));
  return bySession.get(session)!;
}
