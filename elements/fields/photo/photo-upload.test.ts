import { expect } from 'chai';
import { expectAccessible } from '../../testing/axe.ts';
import { fieldSuite } from '../../testing/field-suite.ts';
import { click, fixture, mount, settle, until } from '../../testing/mount.ts';
import { choose, drop, idle, pdfFile, startChoosing } from '../files/testing/files.ts';
import { loadDirectoryNotes } from '../frame.ts';
import { fileOf, look, quarters, UPRIGHT, withExif } from './testing/images.ts';

const stored = quarters(120, 120).toDataURL('image/jpeg');
const usual = { width: 284, height: 355, corners: UPRIGHT };
const open = (options = {}, v = {}, rest = {}) =>
  mount({ subject: { uiType: 'photoUpload', title: 'Photo', ...options } }, { v, ...rest });

async function resultOf(file, options) {
  const view = await open(options);
  await choose(view, file);
  return (await view.submit()).subject;
}

fieldSuite('photoUpload', {
  attr: { uiType: 'photoUpload' },
  value: stored,
  enter: (view) => choose(view, fileOf(quarters(600, 600))),
  entered: async (value) => expect(await look(value)).to.deep.equal(usual),
  shows: async (row) => expect((await look(await until(() => row.querySelector('canvas')))).corners).to.equal(UPRIGHT),
});

describe('photoUpload', () => {
  it('follows width, ratio and photo_quality', async () => {
    const file = fileOf(quarters(900, 900));
    const [rough, fine] = [
      await resultOf(file, { width: 400, ratio: 2, photo_quality: 0.2 }),
      await resultOf(file, { width: 400, ratio: 2, photo_quality: 1 }),
    ];
    expect(await look(fine)).to.deep.equal({ width: 400, height: 200, corners: UPRIGHT });
    expect(fine).to.match(/^data:image\/jpeg;base64,/);
    expect(rough.length).to.be.below(fine.length);
  });

  it('gives bare base64 with format: image/jpeg, and shows one', async () => {
    const bare = await resultOf(fileOf(quarters(600, 600)), { uiType: undefined, format: 'image/jpeg' });
    expect(bare).to.match(/^\/9j\//);
    const view = await open({ format: 'image/jpeg' }, { subject: bare });
    expect(await look(await until(() => view.find('.cx-picture')))).to.deep.equal(usual);
  });

  it('sets a JPEG with EXIF orientation 6 upright, in preview and result, and keeps no metadata', async () => {
    const view = await open();
    const file = withExif(quarters(800, 600), 6, 'taken at home');
    expect(await file.text()).to.include('taken at home');
    await choose(view, file);
    const { subject } = await view.submit();
    expect(await look(subject)).to.deep.equal({ ...usual, corners: 'blue red yellow green' });
    expect((await look(view.find('.cx-crop-area'))).corners).to.equal('blue red yellow green');
    expect(atob(subject.split(',')[1])).to.not.match(/Exif|taken at home/);
  });

  it('draws a 6000 × 4000 photo at the output size', async () => {
    expect(await look(await resultOf(fileOf(quarters(6000, 4000))))).to.deep.equal(usual);
  });

  it('puts a transparent PNG on white', async () => {
    const canvas = quarters(400, 500);
    canvas.getContext('2d').clearRect(0, 0, 400, 250);
    expect((await look(await resultOf(fileOf(canvas, 'image/png')))).corners).to.equal('white white blue yellow');
  });

  it('names HEIC, says what to do, and keeps the earlier photo and its framing tools', async () => {
    const view = await open();
    await choose(view, fileOf(quarters(600, 600)));
    const before = view.step.v.subject;
    await choose(view, new File(['\0\0\0\x18ftypheic\0\0\0\0mif1heic'], 'IMG_1.jpg', { type: 'image/jpeg' }));
    expect(view.error('subject')).to.include('IMG_1.jpg').and.include('HEIC').and.include('Export the photo as JPEG');
    expect(view.step.v.subject).to.equal(before);
    expect(view.findAll('.cx-crop-area')).to.have.length(1);
    await expectAccessible(view.step);
  });

  it('refuses what is not an image, and a huge file', async () => {
    const view = await open();
    await drop(view, pdfFile());
    expect(view.error('subject')).to.include('Choose a JPEG or PNG photo.');
    await drop(view, new File([new Uint8Array(60_000_001)], 'film.jpg'));
    expect(view.error('subject')).to.include('60 MB');
  });

  it('warns of a photo that is too small to be sharp, and takes it', async () => {
    const view = await open();
    await choose(view, fileOf(quarters(600, 600)));
    expect(view.text()).to.not.include('blurred');
    await choose(view, fileOf(quarters(80, 100)));
    expect(view.text()).to.include('may look blurred');
    expect(await look((await view.submit()).subject)).to.deep.equal(usual);
  });

  it('submits a photo that is still being decoded', async () => {
    const view = await open();
    startChoosing(view, fileOf(quarters(2000, 2000)));
    expect(await look((await view.submit()).subject)).to.deep.equal(usual);
  });

  it('crops a stored photo only when asked, and can restore it', async () => {
    const view = await open({}, { subject: stored });
    await until(() => view.find('canvas'));
    await click(view.button('Adjust'));
    await idle(view);
    expect(await look(view.step.v.subject)).to.deep.equal(usual);
    await click(view.button('Restore the original'));
    expect(view.findAll('.cx-crop-area')).to.have.length(0);
    expect(await view.submit()).to.deep.equal({ subject: stored });
  });

  it('shows a value that comes from elsewhere in place of its own', async () => {
    const view = await open();
    await choose(view, fileOf(quarters(600, 600)));
    view.field('subject').session.fill('subject', stored);
    expect((await look(await until(() => view.find('.cx-picture')))).width).to.equal(120);
    expect(view.findAll('.cx-crop-area')).to.have.length(0);
  });

  it('crops again when a patch changes the ratio', async () => {
    const then = { merge_patch_parent_properties: { subject: { ratio: 1 } } };
    const view = await mount({
      square: { uiType: 'checkbox', optional: true, if: 'truthy', then },
      subject: { uiType: 'photoUpload' },
    });
    await choose(view, fileOf(quarters(600, 600)));
    await click(view.input('square'));
    expect(await look((await view.submit()).subject)).to.deep.equal({ ...usual, height: 284 });
  });

  it("shows the directory's photo beside a new one, within 320 px", async () => {
    const parent = fixture();
    parent.style.width = '288px';
    const view = await open({ ratio: 3 }, { subject: stored }, { parent });
    await loadDirectoryNotes();
    view.field('subject').session.setup.directoryValues = { subject: stored };
    await choose(view, fileOf(quarters(600, 600)));
    const shown = await until(() => view.find('[part=directory-value] canvas'));
    expect(await look(shown)).to.deep.equal({ width: 120, height: 120, corners: UPRIGHT });
    expect(parent.scrollWidth).to.equal(288);
    await expectAccessible(view.step);
  });

  it('says so when a stored photo does not decode', async () => {
    const view = await open({ readOnly: true }, { subject: 'AAAA' });
    await until(() => view.text('output'));
    await settle();
    expect(view.text('output')).to.equal('This photo cannot be shown.');
  });
});
