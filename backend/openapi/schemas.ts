// The bodies and answers of the API.
import type {
  ApplicantMail,
  Confirmation,
  ErrorAnswer,
  FieldError,
  Moderation,
  StepAnswer,
} from '../../elements/model/index.ts';
import type { StepLabels, StepOptions, TimelineEntry } from '../../elements/model/index.ts';
import type { RowReport } from '../../elements/model/internal.ts';
import { dateOrders } from '../features/import/dates.ts';
import type { FileAnswer } from '../features/import/file-answer.ts';
import type { StartableStep } from '../features/portal/catalog.ts';
import { duplicateSchemas } from './duplicate-schemas.ts';
import { inboxSchemas, labelledStep } from './inbox-schemas.ts';
import { among, flag, instant, integer, list, object, record, ref, text, type Schema } from './json-schema.ts';

const nextLinks = list(object({ url: text(), text: text() }, ['url', 'text']), 'Where the person can go from here.');
const serviceState = among(['up', 'down']);
const entryText: Schema = { description: 'A text, or a list of texts when the entry has several.' };

const language = {
  lang: text('The language of the texts in this answer.'),
  timeZone: text('The site’s zone, where relative dates count from today.'),
  messages: record(text(), 'The site’s own wording of built-in messages, by key.'),
  builtInMessages: record(
    true,
    'The elements’ messages by key: a text, or its plural forms. Only for `Accept: application/json; messages=built-in`.',
  ),
};

const submitted = {
  success: { const: true },
  id: text('The request. Absent when knowing it would be enough to open the next step.'),
  step: text('Where the request now waits. Absent when it is finished.'),
  labels: ref('Labels', '`added` of the next step, else `accepted` of this one.'),
  nextBrowserStep: object({ url: text() }, ['url']),
  status_url: text('With `status_link`: the page where the applicant can follow the request.'),
  next_links: nextLinks,
};

const failed: Record<keyof ErrorAnswer, Schema> = {
  error: text('For a person, in their language.'),
  code: text('For a program: a stable name for the cause.'),
  attrName: text('400: the first attr at fault.'),
  errors: list(ref('FieldError'), '400: each value that fails its checks, and 1,000 at most for one attr.'),
  authenticate: object({ type: text(), url: text('It takes a `then` parameter.') }, ['type'], {
    description: '401: how to sign in.',
  }),
  decision: object(
    { action: text(), when: instant(), withdrawn: flag(), who: text(), comment: text() },
    ['action', 'when'],
    {
      description: '409 `decided`: what became of the request. Only its moderators get `who` and `comment`.',
    },
  ),
  name: text('409 `decided`, for the request’s moderators: whom it is about.'),
  timeline: list(ref('TimelineEntry'), '409 `decided`, for the request’s moderators.'),
  public_description: text('409 `decided`: what a hook has said of the request, in HTML that is not sanitised.'),
  goBack: { const: true, description: '400 and 403: the hook wants the person to go back to the previous page.' },
  confirmation: ref('Confirmation'),
  status_url: text('409 `decided`, for the holder of a mailed link that has been used: the request’s status page.'),
  next_links: nextLinks,
  renewUrl: text('403, for a link that has ended: the page where a new one can be asked for.'),
  retryAfter: integer('429 `tooManySubmits` and `tooManyWaits`: the seconds to wait, as in `Retry-After`.'),
  errorId: text('500: the log has the cause under this id.'),
};

export const schemas: Record<string, Schema> = {
  Values: record(true, 'Values by attr name. Files and photos are data URLs.'),
  Attrs: record(record(true), 'The form’s attrs by name. `comptex/attrs.schema.json` describes their options.'),
  Labels: object<StepLabels>({
    title: text(),
    description: text(),
    post_scriptum: text(),
    title_in_list: text(),
    description_in_list: text(),
    okButton: text(),
    cancelButton: text(),
    returnButton: text(),
    review: text(),
    awaited: text(),
    done: text(),
    accepted: text(),
    added: text(),
  }),
  StepOptions: object<StepOptions>(
    {
      labels: ref('Labels'),
      allow_many: { oneOf: [flag(), object({ forced_headers: list(text()) }, ['forced_headers'])] },
      tabs_as_pages: flag(),
      if_no_modification: among(['disable-okButton']),
      logout_on_idle: {
        oneOf: [
          flag(),
          object({ minutes: { type: 'number' } }, ['minutes']),
          object(
            {
              softTimeoutMs: { type: 'number' },
              hardTimeoutMs: { type: 'number' },
              logoutUrl: text(),
              noLogoutIfVIsEmpty: flag(),
            },
            ['softTimeoutMs', 'hardTimeoutMs'],
          ),
        ],
      },
    },
    ['labels'],
  ),
  OpenedStep: object<StepAnswer>(
    {
      id: text('Absent for a new request.'),
      stepName: text(),
      step: ref('StepOptions'),
      attrs: ref('Attrs'),
      v: ref('Values', 'Without hidden values or passwords.'),
      v_inactive: ref('Values', 'Stored values of branches that are not active, and that the person can switch to.'),
      masked: list(text('A value of `v` that comes from a `toUser`, and may differ from the stored one.')),
      v_ldap: ref('Values', 'What the directory holds for the account `v.uid`, if the caller may open it.'),
      unmapped: list(text(), 'With `v_ldap`: the attrs that have no place in the directory.'),
      moderation: ref('Moderation'),
      public_description: text('What a hook or the server says of the request, in HTML that is not sanitised.'),
      noInteraction: { const: true, description: 'The page submits the form by itself.' },
      conf: object({ mainUrl: text(), title: text() }, ['mainUrl', 'title'], { description: 'For the labels.' }),
      turn: integer('The number of decisions so far, to send back in `Comptex-Turn`.'),
      challenge: { const: true, description: 'Each submit of this caller needs `Comptex-Challenge`.' },
      viewer: text('Tells signed-in people apart without naming them.'),
      ...language,
      country: text('The site’s `country`, for phone numbers and addresses.'),
      shared: text('Where to load the site’s `shared` module, relative to `/api/`, when these attrs need it.'),
    },
    ['stepName', 'step', 'attrs', 'v', 'lang', 'timeZone'],
  ),
  Moderation: object<Moderation>({
    timeline: list(ref('TimelineEntry'), 'Oldest first.'),
    rejectReason: among(['optional', 'required'], 'Whether a rejection takes a `comment`.'),
    canReturn: flag(),
    toCorrect: text('For the applicant: what they were asked to correct.'),
    canWithdraw: { const: true, description: 'For the applicant: a `DELETE` withdraws the request.' },
    decides: { const: true, description: 'A submit is a moderator’s decision.' },
    changes: record(list(text()), 'By attr name: who has changed it, in words, oldest first.'),
    mails: object({ rejected: ref('ApplicantMail'), returned: ref('ApplicantMail') }),
    correctable: object({ names: list(text()), unseen: flag() }, ['names'], {
      description: 'The attrs that the applicant could change after a return. `unseen`: and some that this form lacks.',
    }),
  }),
  ApplicantMail: object<ApplicantMail>({
    sent: flag('False when nobody would be told. Absent when that is up to a hook.'),
    to: list(text(), 'Absent when this caller is not shown the address.'),
    attrName: text('The attr of that address, if the call may correct it with `address`.'),
  }),
  TimelineEntry: object<TimelineEntry>(
    {
      when: instant(),
      time: text('`when`, in words.'),
      text: text('Who did what.'),
      stepTitle: text('In HTML.'),
      comment: text(),
    },
    ['when', 'time', 'text'],
  ),
  Submitted: object(submitted, ['success'], {
    description: 'The hooks’ `response` is spread over these keys, and can replace any but `success`.',
    additionalProperties: true,
  }),
  Challenge: object(
    {
      parameters: object(
        {
          algorithm: among(['PBKDF2/SHA-256']),
          cost: integer('The iterations of one try.'),
          nonce: text('In hexadecimal. A try’s password is these bytes, then the counter on 32 bits, big-endian.'),
          salt: text('In hexadecimal.'),
          keyLength: integer('In bytes.'),
          keyPrefix: text('In hexadecimal: how the right counter’s key starts.'),
          keySignature: text(),
          expiresAt: integer('In seconds since 1970.'),
        },
        ['algorithm', 'cost', 'nonce', 'salt', 'keyLength', 'keyPrefix', 'keySignature', 'expiresAt'],
      ),
      signature: text(),
    },
    ['parameters', 'signature'],
    { description: 'In the format of ALTCHA’s proof of work, version 2.' },
  ),
  Comment: object({
    comment: { type: ['string', 'null'], description: '2,000 characters at most, once trimmed.' },
    address: text('The applicant’s corrected address, where `moderation.mails` gives an `attrName`.'),
  }),
  Rejected: object(
    {
      success: { const: true },
      withdrawn: flag(),
      status_url: text(),
      next_links: nextLinks,
      accountLeft: object({ login: text(), message: text() }, ['login', 'message'], {
        description: 'For a moderator: an unfinished approval made this account, and it remains.',
      }),
      labels: object({ accepted: text('With `accountLeft`: the outcome, as a template.') }),
    },
    ['success'],
  ),
  Done: object({ success: { const: true } }, ['success']),

  ...inboxSchemas,
  StartableStep: object<StartableStep>(
    {
      stepName: text(),
      step: labelledStep,
      person: object({ name: text(), title: text(), optional: flag() }, ['name'], {
        description: 'The step is about someone, whose login it takes in the query parameter `name`.',
      }),
    },
    ['stepName', 'step'],
  ),
  Language: object(language, ['lang', 'timeZone']),
  Choice: object(
    { const: { type: ['string', 'number', 'boolean'] }, title: text(), header: text('Starts a group of choices.') },
    ['const'],
    { additionalProperties: true },
  ),
  Person: object({ uid: text(), displayName: entryText, givenName: entryText, sn: entryText, mail: entryText }, [
    'uid',
  ]),
  ...duplicateSchemas,

  Table: object<FileAnswer>(
    {
      fields: list(text(), 'The headers, made distinct.'),
      lines: list(record(text()), 'One object for each row, by field.'),
      lineNumbers: list(integer(), 'Where each of `lines` starts in the file.'),
      headerLine: integer(),
      problems: list(
        object({ line: integer(), cells: list(text()), code: text(), message: text() }, [
          'line',
          'cells',
          'code',
          'message',
        ]),
        'With `partial`: the rows that do not fit under the header.',
      ),
      dateOrder: among(dateOrders, 'What the file proves.'),
      codePage: text('Set when the file is not Unicode.'),
      sheet: text('The sheet that was read, when several hold something or a hidden one does.'),
      sheets: list(text()),
      hiddenLines: list(
        integer(),
        'The rows that a workbook hides. They are in `lines`, unless the call has `skip_hidden`.',
      ),
      hiddenFields: list(text(), 'The columns that a workbook hides.'),
      hiddenSheets: list(text()),
      formatted: list(text(), 'The fields of a workbook whose text in `lines` depends on the attr that they fill.'),
      attrs: list(
        object({ name: text(), title: text(), secret: flag() }, ['name', 'title', 'secret']),
        'With `step`: the attrs that a column can fill.',
      ),
      matches: list({ type: ['string', 'null'] }, 'With `step`: the attr that each field names.'),
    },
    ['fields', 'lines', 'lineNumbers', 'problems', 'dateOrder'],
  ),
  ImportedRow: object(
    {
      ...submitted,
      repeated: { const: true, description: 'An earlier row or import has sent it.' },
      $row: ref('RowReport'),
      v: ref('Values', 'In a dry run: the row as it was understood.'),
    },
    ['success'],
    { additionalProperties: true },
  ),
  RowReport: object<RowReport>(
    {
      state: among(['duplicate', 'waiting', 'returned', 'rejected', 'expired', 'withdrawn', 'done', 'sent']),
      when: instant('When the request came to that state.'),
      login: text('The account, when the first answer does not name it.'),
      url: text('The page of a waiting request, for a caller who may open it.'),
      resend: integer('What to put in the row’s `$resend` to send it again. It works once.'),
      exactNames: {
        const: true,
        description: 'In a dry run: namesakes who are spelt otherwise were not all looked for.',
      },
      remarks: list(object({ code: text(), message: text(), attrName: text() }, ['code', 'message'])),
    },
    [],
  ),
  ComparedRow: object(
    {
      line: integer(),
      v: ref('Values', 'As the dry run gave them.'),
      waits: flag('The row waits, or will wait, for a decision.'),
    },
    ['line', 'v'],
  ),
  RefusedRow: object({ success: { const: false }, ...failed }, ['success', 'error']),

  Readiness: object(
    { store: serviceState, directory: serviceState, mail: serviceState, directoryWrites: among(['denied']) },
    ['store', 'directory', 'mail'],
  ),
  Error: object(failed, ['error', 'code']),
  FieldError: object<FieldError>(
    {
      attrName: text(),
      code: text(),
      message: text(),
      path: list({ type: ['string', 'integer'] }, 'Inside a list: the item’s index, then the column’s name.'),
    },
    ['attrName', 'code', 'message'],
  ),
  Confirmation: object<Confirmation>(
    {
      token: text('To say yes, repeat the call with it in `Comptex-Confirmed`.'),
      attrName: text('In place of `token`. To say yes, repeat the call with `true` as this attr’s value.'),
      text: text(),
      html: text('`text`, with its markup. It is not sanitised.'),
      title: text(),
      okButton: text(),
    },
    ['text'],
    {
      description: '409 `confirmationNeeded`: a hook’s question.',
    },
  ),
};
