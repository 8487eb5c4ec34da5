import { expect } from 'chai';
import { click, mount } from '../../testing/mount.ts';
import { toCsv } from '../../model/csv.ts';

const cell = (text) => toCsv([[text]], 'en').slice(1, -2);

/** The file that the button hands to the browser. */
async function exported(view, label) {
  const real = HTMLAnchorElement.prototype.click;
  const links = [];
  HTMLAnchorElement.prototype.click = function () {
    links.push(this);
  };
  await click(view.button(label)).finally(() => (HTMLAnchorElement.prototype.click = real));
  const bytes = await (await fetch(links[0].href)).arrayBuffer();
  return { name: links[0].download, text: new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes) };
}

describe('the CSV export', () => {
  it('lets no cell start a formula', () => {
    for (const text of ['=1+1', '+33 1', '-1+1', '@SUM(A1)', '  =1', '＝1', '\tx'])
      expect(cell(text)).to.equal(`"'${text}"`);
  });

  it('lets none start where a spreadsheet splits on another separator', () => {
    expect(['a;=1', 'a,"@b', 'a\n=1'].map(cell)).to.deep.equal([`"a;'=1"`, `"a,""'@b"`, `"a\n'=1"`]);
  });

  it('leaves numbers and plain text alone', () => {
    expect(['-3', '-3,5', 'a-b', 'jo@example.org', 'Say "hi"'].map(cell).join(' ')).to.equal(
      '"-3" "-3,5" "a-b" "jo@example.org" "Say ""hi"""',
    );
  });

  const properties = {
    name: { title: 'Name' },
    role: { title: 'Role', oneOf: [{ const: 1, title: 'Speaker' }] },
    fee: { uiType: 'number' },
    day: { title: 'Day', uiType: 'date' },
    at: { title: 'At', uiType: 'datetime' },
    code: { title: 'Code', uiType: 'password' },
    secret: { hidden: true },
  };
  const guests = { title: 'Guests', items: { properties }, uiOptions: { object_items_export_csv: true } };
  const at = new Date('2027-04-01T09:30').toJSON();
  const v = { guests: [{ name: 'Clémentine', role: 1, fee: 3.5, day: '2027-04-01', at, code: 'p', secret: 's' }] };

  it('gives what shows, in UTF-8, with the separator of the language', async () => {
    const view = await mount({ guests: { ...guests, readOnly: true } }, { v, attributes: { lang: 'fr' } });
    expect(await exported(view, 'Télécharger en CSV')).to.deep.equal({
      name: 'Guests.csv',
      text: '\uFEFF"Name";"Role";"fee";"Day";"At";"Code"\r\n"Clémentine";"Speaker";"3,5";"2027-04-01";"2027-04-01 09:30";""\r\n',
    });
  });

  it('gives editable rows as they now are, without blank ones', async () => {
    const view = await mount({ guests }, { v });
    await view.fill('guests.0.name', 'Al');
    await click(view.button('Add another'));
    const [, ...lines] = (await exported(view, 'Download as CSV')).text.split('\r\n');
    expect(lines).to.deep.equal(['"Al","Speaker","3.5","2027-04-01","2027-04-01 09:30",""', '']);
  });

  it('is not offered for an empty list', async () => {
    expect((await mount({ guests })).button('Download as CSV')).to.equal(undefined);
  });
});
