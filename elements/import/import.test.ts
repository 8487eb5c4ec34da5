import { expect } from 'chai';
import { expectAccessible } from '../testing/axe.ts';
import { click, mount, settle, textOf, until } from '../testing/mount.ts';

const attrs = {
  sn: { title: 'Name' },
  secret: { title: 'Password', uiType: 'password', optional: true },
  kind: {
    title: 'Kind',
    oneOf: [
      { const: 'student', title: 'Student' },
      { const: 'staff', title: 'Staff', merge_patch_parent_properties: { office: { title: 'Office' } } },
    ],
  },
  site: { title: 'Site' },
};
const realFetch = window.fetch;
afterEach(() => (window.fetch = realFetch));

/** What the backend answers for these rows, whose first is the header. */
function tableOf([fields, ...rows], more) {
  return {
    fields,
    lines: rows.map((cells) => Object.fromEntries(fields.map((field, at) => [field, cells[at]]))),
    lineNumbers: rows.map((_, at) => at + 2),
    problems: [],
    dateOrder: 'unknown',
    attrs: Object.entries(attrs).map(([name, { title }]) => ({ name, title, secret: name === 'secret' })),
    matches: fields.map((field) => (field in attrs ? field : null)),
    ...more,
  };
}

const accept = ({ secret, ...row }, isDry) => ({ success: true, ...(isDry ? { v: row } : { login: `${row.sn}1` }) });

const noneAlike = (rows) => Response.json(rows.map(() => ({})));

/** `answerRow`, `compare` and `readFile` stand for the backend, which the demo's tests run for real. */
async function start({ readFile, answerRow = accept, compare = noneAlike, lang = 'en', query = '' }) {
  const calls = [];
  window.fetch = async (address, { method, body } = {}) => {
    const { pathname, searchParams } = new URL(address, location.href);
    if (method === 'GET') {
      const step = { labels: { title: 'Guests', description: 'About this step' }, allow_many: true };
      return Response.json({ stepName: 'many', step, attrs, v: {}, lang, timeZone: 'UTC' });
    }
    if (pathname.endsWith('csv2json')) {
      const table = readFile(searchParams, body);
      return Response.json(table, { status: table.error ? 400 : 200 });
    }
    const rows = JSON.parse(body);
    if (pathname.endsWith('compare')) return compare(rows);
    calls.push({ rows, query: searchParams });
    return Response.json(await Promise.all(rows.map((row) => answerRow(row, searchParams.has('dry_run')))));
  };
  const view = await mount(undefined, { step: 'many', api: '/api', query });
  const heading = () => textOf(view.find('comptex-import .cx-heading'));
  const inImport = (selector) => view.find(`comptex-import ${selector}`);
  return {
    ...view,
    calls,
    inImport,
    reaches: (title) => until(() => heading() === title, title),
    rows: () => view.findAll('.cx-import-rows > li').map(textOf),
    press: (label) => click(view.button(label)),
    async choose() {
      const transfer = new DataTransfer();
      transfer.items.add(new File(['bytes'], 'list.csv'));
      Object.assign(inImport('[type=file]'), { files: transfer.files }).dispatchEvent(new Event('change'));
      await until(() => !inImport('.cx-busy') && !inImport('[type=file]') !== !!inImport('[role=alert]'));
      await settle();
    },
    async select(index, value) {
      Object.assign(view.findAll('.cx-import-column select')[index], { value }).dispatchEvent(new Event('change'));
      await settle();
    },
    async type(name, value) {
      Object.assign(inImport(`[name=${name}]`), { value }).dispatchEvent(new Event('input', { bubbles: true }));
      await settle();
    },
  };
}

const names = (count) => [
  ['sn', 'kind', 'site'],
  ...Array.from({ length: count }, (_, at) => [`n${at}`, 'student', 'A']),
];

/** The text of the file that the button gives. */
async function downloaded(view, label) {
  const { createObjectURL } = URL;
  const { click: follow } = HTMLAnchorElement.prototype;
  let blob;
  URL.createObjectURL = (given) => ((blob = given), 'blob:none');
  HTMLAnchorElement.prototype.click = () => {};
  try {
    await view.press(label);
  } finally {
    URL.createObjectURL = createObjectURL;
    HTMLAnchorElement.prototype.click = follow;
  }
  return blob.text();
}

describe('import', () => {
  it('stands above the form, which a file replaces, and says why a file is refused', async () => {
    const answers = [{ error: 'This file is empty.' }, tableOf([['sn']]), tableOf(names(1))];
    const view = await start({ readFile: () => answers.shift() });
    expect(view.text().match(/About this step/g)).to.have.length(1);
    expect(view.shown()).to.include('sn');
    await expectAccessible(view.step);
    await view.choose();
    expect(textOf(view.focused())).to.equal('This file is empty.');
    await view.choose();
    expect(textOf(view.focused())).to.equal('This file has no row under its header.');
    await view.choose();
    expect(textOf(view.focused())).to.equal('Match the columns');
    expect(view.find('form').checkVisibility()).to.equal(false);
  });

  it('asks for what the file lacks, and follows a corrected match', async () => {
    const table = tableOf([
      ['sn', 'Status', 'Other'],
      ['Doe', 'staff', 'Roe'],
    ]);
    const view = await start({ readFile: () => table, query: 'event=7&dry_run&common=sn' });
    await view.choose();
    expect(view.shown()).to.deep.equal(['secret', 'kind', 'site']);
    await view.press('Check the rows');
    expect(textOf(view.focused())).to.match(/There is a problem Kind: .* Site: /);
    expect(view.calls).to.deep.equal([]);
    await expectAccessible(view.step);

    await view.type('site', 'North');
    await view.select(1, 'kind');
    await view.select(2, 'sn');
    expect(view.inImport('select').value).to.equal('');
    expect(view.shown()).to.deep.equal(['secret', 'office', 'site']);
    await view.press('Check the rows');
    await view.reaches('Before importing');
    await view.press('Import 1 row');
    await view.reaches('The import is over');
    expect(view.calls[1].rows).to.deep.equal([{ site: 'North', kind: 'staff', sn: 'Roe' }]);
    expect(String(view.calls[1].query)).to.equal('event=7&date_order=unknown&common=site');
  });

  it('reads the file again in another encoding', async () => {
    function readFile(query) {
      const codePage = query.get('encoding') ?? 'windows-1252';
      return tableOf([['sn'], [codePage === 'macintosh' ? 'Zoé' : 'ZoŽ']], { codePage });
    }
    const view = await start({ readFile });
    await view.choose();
    expect(view.text('.cx-import-source')).to.contain('ZoŽ');
    await view.select(0, 'macintosh');
    await until(() => view.text('.cx-import-source').includes('Zoé'));
  });

  it('reads the file again under the header that the person chooses', async () => {
    const asked = [];
    function readFile(query) {
      const line = query.get('header_line');
      asked.push([line, query.get('encoding')]);
      if (line === '9') return { error: 'No such line.' };
      const rows = [['Course'], ['sn'], ['Doe']].slice((line ?? 1) - 1);
      return tableOf(rows, { headerLine: Number(line ?? 1), codePage: 'windows-1252' });
    }
    const view = await start({ readFile });
    const line = () => view.inImport('[type=number]');
    const chooseLine = (value) => Object.assign(line(), { value }).dispatchEvent(new Event('change'));
    await view.choose();
    chooseLine('2');
    await until(() => view.findAll('.cx-import-column select')[1].value === 'sn');
    await view.select(0, 'macintosh');
    chooseLine('9');
    await until(() => textOf(view.focused()) === 'No such line.');
    expect(line().value).to.equal('2');
    expect(asked.slice(0, 3)).to.deep.equal([
      [null, null],
      ['2', null],
      ['2', 'macintosh'],
    ]);
    await expectAccessible(view.step);
  });

  it('asks for the order of a date of eight digits', async () => {
    const view = await start({ readFile: () => tableOf([['sn'], ['01022026']]) });
    await view.choose();
    expect(view.text()).to.contain('what comes first?');
  });

  it('keeps the cells of a ragged row in the result, but for those that may be a password', async () => {
    const problems = [
      { line: 3, cells: ['Rag', 'staff', 'hunter'], message: 'Short' },
      { line: 4, cells: ['Van', 'Doe', 'staff', 'hunter', 'hunter', 'x'], message: 'Long' },
    ];
    const results = [];
    for (const fourth of ['note', 'secret']) {
      const table = tableOf([['sn', 'kind', 'site', fourth, 'other']], { problems });
      const view = await start({ readFile: () => table });
      await view.choose();
      await view.press('Check the rows');
      await view.reaches('Before importing');
      results.push(...(await downloaded(view, 'Download this list')).replaceAll('"', '').trim().split('\r\n').slice(1));
    }
    expect(results).to.deep.equal([
      'Rag,staff,hunter,,,3,Has a problem,Short,Check this row then delete this cell',
      'Van,Doe,staff,hunter,hunter,4,Has a problem,Long,x',
      'Rag,,,,,3,Has a problem,Short,Check this row then delete this cell',
      'Van,Doe,staff,,,4,Has a problem,Long,x',
    ]);
  });

  it('shows problems first, keeps cells as text, and sends only the rows that are ready', async () => {
    const [header, ...rows] = names(60);
    const problems = [{ line: 70, cells: ['<img src=x>'], message: 'Too short' }];
    const errors = [{ attrName: 'sn', message: 'Not this one' }];
    const view = await start({
      readFile: () => tableOf([header, ...rows, rows[0]], { problems }),
      answerRow: (row, isDry) => (row.sn === 'n40' ? { success: false, errors } : accept(row, isDry)),
    });
    await view.choose();
    await view.press('Check the rows');
    await view.reaches('Before importing');
    expect(view.rows().slice(0, 3)).to.deep.equal([
      'Line 42 Has a problem n40 · student · A Name: Not this one',
      'Line 70 Has a problem <img src=x> Too short',
      'Line 2 Ready n0 · Student · A',
    ]);
    await expectAccessible(view.step);
    await view.press('Show more rows (12 left)');
    expect(textOf(view.focused())).to.equal(view.rows()[50]);
    expect(view.rows().at(-1)).to.equal('Line 62 Same as an earlier row n0 · Student · A');
    view.calls.length = 0;
    await view.press('Import 59 rows');
    await view.reaches('The import is over');
    expect(view.calls.flatMap((call) => call.rows)).to.have.length(59);
  });

  it('shows progress, stops when asked or when a service is down, and goes on', async () => {
    let open;
    let isDown = true;
    const gate = new Promise((resolve) => (open = resolve));
    const made = [];
    async function answerRow(row, isDry) {
      if (isDry) return accept(row, true);
      await gate;
      if (isDown && row.sn > 'n5') return { success: false, code: 'serviceDown', error: 'The directory is down.' };
      made.push(row.sn);
      return accept(row);
    }
    const view = await start({ readFile: () => tableOf(names(9)), answerRow });
    await view.choose();
    await view.press('Check the rows');
    await view.reaches('Before importing');
    await view.press('Import 9 rows');
    expect(view.text('.cx-busy')).to.equal('0 of 9');
    await expectAccessible(view.step);
    await view.press('Stop');
    open();
    await view.reaches('The import has stopped');
    expect(view.text('.cx-import-counts')).to.equal('Imported 5 Ready 4');

    await view.press('Go on with the import');
    await until(() => textOf(view.focused()).startsWith('The directory is down.'));
    expect(view.text('.cx-import-counts')).to.equal('Imported 6 Ready 3');
    isDown = false;
    await view.press('Go on with the import');
    await view.reaches('The import is over');
    expect(made).to.deep.equal(
      names(9)
        .slice(1)
        .map(([sn]) => sn),
    );
  });

  it('says where each row stands, with its remarks as text, and sends a rejected row again alone', async () => {
    const remarks = (code, message, attrName?) => [{ code, message, attrName }];
    const earlier = {
      n0: { state: 'rejected', when: 'then', resend: 1, remarks: remarks('reason', '=<b>No</b>') },
      n1: { state: 'expired', when: 'then', resend: 2 },
      n2: { state: 'waiting', url: 'https://example.org/check/1', remarks: remarks('commonKept', 'Kept', 'site') },
      n3: { state: 'done', when: 'then', login: 'final' },
    };
    function answerRow({ $resend, ...row }, isDry) {
      if ($resend) return { success: true, step: 'check', $row: { state: 'waiting' } };
      const $row = earlier[row.sn];
      return $row
        ? { ...accept(row, isDry), repeated: true, $row, ...($row.when && { login: 'first' }) }
        : accept(row, isDry);
    }
    const like = { state: 'duplicate', remarks: remarks('likeRow', 'Like line 6') };
    const compare = (rows) => Response.json(rows.map(({ line }) => (line === 7 ? like : {})));
    const view = await start({ readFile: () => tableOf(names(6)), answerRow, compare });
    await view.choose();
    await view.press('Check the rows');
    await view.reaches('Before importing');
    expect(view.rows()).to.deep.equal([
      'Line 2 Rejected n0 · Student · A =<b>No</b> Send again',
      'Line 3 Expired n1 · Student · A Send again',
      'Line 7 Likely duplicate n5 · Student · A Like line 6',
      'Line 4 Waiting for a decision n2 · Student · A Kept Open the request (new tab)',
      'Line 6 Ready n4 · Student · A',
      'Line 5 Already imported n3 · Student · A Login: final',
    ]);
    expect(view.text()).to.contain('Site: the new value is not applied to the row that was sent earlier.');
    await expectAccessible(view.step);
    const lines = (await downloaded(view, 'Download this list')).split('\r\n');
    expect(lines[1]).to.equal(`"n0","student","A","2","Rejected","","","'=<b>No</b>",""`);
    expect(lines[3]).to.equal(
      `"n2","student","A","4","Waiting for a decision","","","Kept","https://example.org/check/1"`,
    );

    view.calls.length = 0;
    const sendAgain = view.inImport('li button');
    sendAgain.click();
    sendAgain.click();
    await view.reaches('After sending again');
    expect(view.calls.map(({ rows }) => rows)).to.deep.equal([[{ sn: 'n0', kind: 'student', site: 'A', $resend: 1 }]]);
    await view.press('Import 2 rows');
    await view.reaches('The import is over');
    expect(view.text('.cx-import-counts')).to.equal('Expired 1 Waiting for a decision 2 Imported 2 Already imported 1');
    expect(view.rows()).to.include('Line 7 Imported n5 · Student · A Login: n51 Like line 6');
  });

  it('says so when a file is too large for its rows to be compared', async () => {
    const compare = () => Response.json({ error: 'Too large' }, { status: 413 });
    const view = await start({ readFile: () => tableOf(names(2)), compare });
    await view.choose();
    await view.press('Check the rows');
    await view.reaches('Before importing');
    expect(view.text()).to.contain('too large for its rows to be compared');
  });

  it('gives a result with no formula and no password, in the language of the page', async () => {
    const table = tableOf(
      [
        ['sn', 'secret', 'kind', 'site', '@note'],
        ['=1+1', 'hunter-two', 'student', 'A', '-x'],
      ],
      { problems: [{ line: 3, cells: ['hunter-three'], message: 'Trop court' }] },
    );
    const view = await start({ readFile: () => table, lang: 'fr' });
    await view.choose();
    expect(view.text()).not.to.contain('hunter');
    await view.press('Vérifier les lignes');
    await view.reaches('Avant l’import');
    await view.press('Importer 1 ligne');
    await view.reaches('L’import est terminé');
    expect(view.text()).not.to.contain('hunter');
    const [header, ...lines] = (await downloaded(view, 'Télécharger le résultat')).trim().split('\r\n');
    expect(header).to.contain(`"'@note"`);
    expect(lines).to.deep.equal([
      `"'=1+1";"";"student";"A";"'-x";"2";"Importée";"";"'=1+11"`,
      `"";"";"";"";"";"3";"En erreur";"Trop court";"";"Vérifiez cette ligne puis supprimez cette cellule"`,
    ]);
  });
});
