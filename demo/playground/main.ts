// Ties the page together: an address opens texts, and each edit is saved, reviewed and shown.
import { wireDialogs } from './page/dialogs.ts';
import { recallDraft, remember } from './page/drafts.ts';
import { Editors } from './page/editors.ts';
import { byId } from './page/element.ts';
import { centreInGallery, markGallery } from './page/gallery-menu.ts';
import { notify } from './page/notice.ts';
import { refuseOutsideContent } from './page/outside.ts';
import { Preview } from './page/preview.ts';
import { findStart, LAST_OPENED, type Start } from './page/start.ts';
import { Switches } from './page/switches.ts';
import { review } from './review/review.ts';
import { sameSources, type Sources } from './source/setup.ts';

const TYPING_PAUSE_MS = 250;
const EARLIER_EDITS = 'You edited this form earlier, and these are your edits. “Reset” shows it as it was sent.';

let start: Start;
/** The last texts that made a form. */
let good: Sources | undefined;
/** What "Reset" took away, until the next edit. */
let beforeReset: Sources | undefined;
/** Goes up when the texts change, which outdates the reviews under way. */
let version = 0;
let pause: ReturnType<typeof setTimeout> | undefined;
let hasWarnedOfStorage = false;

const preview = new Preview();
const editors = new Editors(edited);
const switches = new Switches(preview, (look) => remember(start.lookKey, look));

function showDraftState(): void {
  const isEdited = !sameSources(editors.sources, start.sources);
  Object.assign(byId('reset'), { hidden: !isEdited && !beforeReset, textContent: isEdited ? 'Reset' : 'Undo reset' });
  markGallery(start.fragment);
  const title = (isEdited && start.editedTitle) || start.title;
  document.title = `${title} – Comptex playground`;
  byId('title').textContent = title;
}

function save(): void {
  const { sources } = editors;
  const draft = sameSources(sources, start.sources) ? undefined : { sources, good };
  if (!remember(start.fragment, draft) && draft && !hasWarnedOfStorage) {
    hasWarnedOfStorage = true;
    notify('This browser does not keep your edits past a reload. Use “Share” to keep them in a link.');
  }
  showDraftState();
}

/** `fallback` is shown when the texts make no form. */
async function refresh(fallback?: Sources): Promise<void> {
  const [{ sources }, reviewed] = [editors, version];
  const result = await review(sources);
  if (!result || reviewed !== version) return;
  const form = result.form ?? (fallback && (await review(fallback))?.form);
  if (reviewed !== version) return;
  editors.mark(result.findings);
  if (result.form) good = sources;
  if (form) {
    preview.show(form);
    editors.attrs = form.attrs;
    switches.listLanguages();
  }
  preview.setBehind(!result.form);
  byId('workbench').ariaBusy = 'false';
}

function outdate(): void {
  version++;
  clearTimeout(pause);
  byId('workbench').ariaBusy = 'true';
}

function edited(): void {
  outdate();
  beforeReset = undefined;
  save();
  pause = setTimeout(() => void refresh(preview.form ? undefined : good), TYPING_PAUSE_MS);
}

async function open(): Promise<void> {
  const asked = location.hash;
  const found = await findStart(asked);
  if (asked !== location.hash) return;
  start = found;
  // Until now, an edit had nowhere to be saved.
  document.body.inert = false;
  outdate();
  // A broken link stays in the address, where it can be mended.
  if (!asked) history.replaceState(null, '', start.fragment);
  remember(LAST_OPENED, start.fragment);
  byId('summary').textContent = start.summary;
  const draft = recallDraft(start.fragment);
  notify(draft && start.editedTitle ? EARLIER_EDITS : start.problem);
  [good, beforeReset] = [draft?.good, undefined];
  editors.load(draft?.sources ?? start.sources);
  preview.clear();
  switches.set(start.look);
  showDraftState();
  centreInGallery(start.fragment);
  await refresh(good);
}

byId('reset').onclick = () => {
  const discarded = beforeReset ? undefined : editors.sources;
  editors.replace(beforeReset ?? start.sources);
  if (byId('notice-text').textContent === EARLIER_EDITS) notify();
  beforeReset = discarded;
  showDraftState();
  byId('reset').focus();
};
// A link inside the page would take the place of the example in the address.
byId('skip').onclick = () => byId('workbench').focus();
wireDialogs(() => ({ sources: editors.sources, look: switches.look, setup: preview.form?.setup }));
addEventListener('hashchange', () => void open());

refuseOutsideContent();
await customElements.whenDefined('comptex-step');
await open();
