import { expect } from 'chai';
import { accessibleTexts, expectAccessible } from '../../testing/axe.ts';
import { fieldSuite } from '../../testing/field-suite.ts';
import { click, fixture, mount, press, settle, textOf, until } from '../../testing/mount.ts';
import { choose, dataUrl, drop, idle, PDF, pdfFile, startChoosing } from './testing/files.ts';
import { fileOf, look, quarters, UPRIGHT } from '../photo/testing/images.ts';

const pdf = dataUrl('application/pdf', PDF);
const open = (options = {}, v = {}, rest = {}) =>
  mount({ subject: { uiType: 'fileUpload', title: 'Signed contract', ...options } }, { v, ...rest });

fieldSuite('fileUpload', {
  attr: { uiType: 'fileUpload' },
  value: pdf,
  enter(view) {
    expect(view.focused().type).to.equal('file');
    return choose(view, pdfFile());
  },
  shows: 'PDF file, 46 bytes',
});

describe('fileUpload', () => {
  it('says what it takes, then what it holds', async () => {
    const view = await open({ maxlength: 2_000_000 });
    expect(view.input('subject').accept).to.equal('image/png,image/jpeg,application/pdf');
    await choose(view, pdfFile('<b>mine</b>.pdf'));
    expect((await accessibleTexts(view.input('subject'))).description).to.equal(
      '<b>mine</b>.pdf PDF file, 46 bytes PNG, JPEG, PDF. Up to 2 MB.',
    );
    expect(view.announced()).to.equal('<b>mine</b>.pdf added.');
  });

  it('opens the system dialog from a click anywhere in the box, and from the keyboard', async () => {
    const view = await open();
    let opened = 0;
    view.input('subject').addEventListener('click', (event) => (event.preventDefault(), opened++));
    await click(view.find('.cx-drop .cx-button'));
    await click(view.find('.cx-drop-texts'));
    await press('Space');
    expect(opened).to.equal(3);
  });

  it('previews an image, and goes by its bytes, not by its declared type', async () => {
    const view = await open();
    await choose(view, new File([fileOf(quarters(200, 100), 'image/png')], 'scan.pdf', { type: 'application/pdf' }));
    expect(view.step.v.subject).to.match(/^data:image\/png;base64,/);
    expect((await look(await until(() => view.find('canvas')))).corners).to.equal(UPRIGHT);
    await expectAccessible(view.step);
  });

  it('takes a dropped file, but not two', async () => {
    const view = await open();
    expect(await drop(view, pdfFile())).to.equal(true);
    await drop(view, pdfFile('a.pdf', `${PDF}a`), pdfFile('b.pdf', `${PDF}b`));
    expect(view.error('subject')).to.equal('Drop one file at a time.');
    expect(view.step.v.subject).to.equal(pdf);
  });

  it('takes no drop inside a disabled fieldset of the page', async () => {
    const view = await open({}, {}, { parent: fixture('<form><fieldset disabled>').querySelector('fieldset') });
    await drop(view, pdfFile());
    expect(view.step.v).to.deep.equal({});
  });

  it('refuses a file that is too big without reading it', async () => {
    const view = await open({ maxlength: 1000 });
    const { readAsDataURL } = FileReader.prototype;
    let reads = 0;
    FileReader.prototype.readAsDataURL = function (file) {
      reads++;
      readAsDataURL.call(this, file);
    };
    try {
      await choose(view, pdfFile('fits.pdf', PDF.padEnd(1000)));
      await choose(view, pdfFile('big.pdf', PDF.padEnd(1001)));
    } finally {
      FileReader.prototype.readAsDataURL = readAsDataURL;
    }
    expect(view.error('subject')).to.include('“big.pdf” was not added.').and.include('too big').and.include('1 kB');
    expect(reads).to.equal(1);
  });

  it('keeps the earlier file after a refusal, and submits it once the person agrees', async () => {
    const view = await open();
    await choose(view, pdfFile());
    await choose(view, pdfFile('program.pdf', 'MZ not a PDF'));
    expect(view.error('subject')).to.include('PNG, JPEG, PDF');
    expect(view.announced()).to.include('“program.pdf” was not added.');
    expect(view.text('.cx-file-summary')).to.include('contract.pdf');
    await expectAccessible(view.step);
    expect(await view.submit()).to.equal(undefined);
    await click(view.button('Keep this file'));
    expect(await view.submit()).to.deep.equal({ subject: pdf });
  });

  it('lets an optional field stay empty after a refusal', async () => {
    const view = await open({ optional: true });
    await choose(view, pdfFile('empty.pdf', ''));
    expect(view.error('subject')).to.include('too small');
    await click(view.button('Continue without it'));
    expect(await view.submit()).to.deep.equal({});
  });

  it('says so when a file cannot be read', async () => {
    const view = await open();
    const { readAsDataURL } = FileReader.prototype;
    FileReader.prototype.readAsDataURL = function () {
      this.dispatchEvent(new ProgressEvent('error'));
    };
    await choose(view, pdfFile()).finally(() => (FileReader.prototype.readAsDataURL = readAsDataURL));
    expect(view.error('subject')).to.include('could not be read');
  });

  it('submits the last of two quick choices, even while it is still being read', async () => {
    const view = await open();
    startChoosing(view, pdfFile('slow.pdf', PDF.padEnd(10_000_000)));
    startChoosing(view, pdfFile());
    expect(await view.submit()).to.deep.equal({ subject: pdf });
  });

  it('removes a file, keeps the focus, and restores the one that the form opened with', async () => {
    const view = await open({ optional: true }, { subject: pdf });
    await click(view.button('Remove'));
    expect(view.step.v).to.deep.equal({});
    expect(view.focused() === view.input('subject')).to.equal(true);
    await click(view.button('Restore the original'));
    expect(view.step.v).to.deep.equal({ subject: pdf });
  });

  it('drops the name of a file that something else has replaced', async () => {
    const view = await open();
    await choose(view, pdfFile());
    view.field('subject').session.fill('subject', dataUrl('application/pdf', `${PDF}more`));
    await idle(view);
    expect(view.text('.cx-file-summary')).to.equal('PDF file, 50 bytes');
  });

  it('lets a moderator open and download a read-only PDF, and frees it afterwards', async () => {
    const view = await open({ readOnly: true }, { subject: pdf });
    const { href, target } = view.button('Open');
    const answer = await fetch(href);
    expect([target, answer.headers.get('Content-Type'), await answer.text()]).to.deep.equal([
      '_blank',
      'application/pdf',
      PDF,
    ]);
    expect(view.button('Download').download).to.equal('Signed-contract.pdf');
    expect(view.findAll('comptex-field :is(input, button)')).to.have.length(0);
    view.step.remove();
    await settle();
    expect(await fetch(href).catch(() => 'gone')).to.equal('gone');
  });

  for (const type of ['text/html', 'image/svg+xml', 'application/exe']) {
    it(`offers a stored ${type} only as plain bytes to download`, async () => {
      const view = await open({ readOnly: true }, { subject: dataUrl(type, '<svg></svg>') });
      expect(view.findAll('comptex-field a').map(textOf)).to.deep.equal(['Download']);
      const { href, download } = view.button('Download');
      expect((await fetch(href)).headers.get('Content-Type')).to.equal('application/octet-stream');
      expect(download).to.equal('Signed-contract');
    });
  }

  it('makes no link of a stored value that is not a file', async () => {
    const view = await open({ readOnly: true }, { subject: 'https://example.org/a.pdf' });
    expect(view.text('output')).to.equal('This file cannot be shown.');
    expect(view.findAll('comptex-field a')).to.have.length(0);
  });
});
