import type { BuiltInUiType } from './built-in-types.ts';

/** The values of a request, by attr name. */
export type Values = Record<string, unknown>;

/** A form: the options of each attr by its name, in the order of the fields. */
export type Attrs = Record<string, Attr>;

/** A built-in name, or one that the page gave to `registerField`. */
export type UiType = BuiltInUiType | (string & {});

/** Options laid over the sibling attrs while a choice is chosen or an `if` holds. */
export interface Patch {
  /** The attrs to add or change, by name. They are laid option by option, and `null` removes an option. */
  merge_patch_parent_properties?: Attrs;
  /** How the patch treats the attrs that do not exist yet. */
  merge_patch_options?: {
    /** `ignore`: the patch changes attrs, but neither creates nor moves them. `{ ignore: [names] }`: only for those. */
    newRootProperties?:
      | 'ignore'
      | {
          /** The attrs that the patch neither creates nor moves. */
          ignore: string[];
        };
  };
}

export interface Choice extends Patch {
  /** The value that this choice stands for. `undefined` or `''` makes it the empty choice. */
  const: string | number | boolean | undefined;
  /** What people read. The default is the `const`. */
  title?: string;
  /** Starts a group of choices. */
  header?: string;
}

/** `sizeLimit === 1` is an exact look-up of a `const`. On the server, `services` is `{ people }`. */
export type ChoiceSearch = ((token: string, sizeLimit: number, services?: object) => Promise<Choice[]> | Choice[]) & {
  /** On the server: it finds nothing with fewer characters, so its field asks for that many. */
  minChars?: number;
};

/** A test of an attr's value. It holds when the value, or an item of a list, passes all of its parts. */
export interface ValueTest {
  /** The value is exactly this one. */
  value?: string | number | boolean;
  /** The value is a number, and at least this one. */
  min?: number;
  /** The value is a number, and at most this one. */
  max?: number;
  /** The value is this day or a later one. It may be a relative day, such as `-18Y`. */
  minDate?: DateBound;
  /** The value is this day or an earlier one. It may be a relative day, such as `-18Y`. */
  maxDate?: DateBound;
  /** The whole value matches this regular expression, given as text. */
  pattern?: string;
}

/** A bound that follows another attr. There is none while that attr is empty or does not exist. */
export interface BoundFromAttr<Offset> {
  /** The other attr's name. In a row, a column of that name comes first. */
  attr: string;
  /** Added to its value: a number for `min` and `max`, and a relative day such as `+1D` or `+1Y` for dates. */
  offset?: Offset;
}

/** A day (`2026-06-15`), a relative day (`+365D`, `+1Y`, `-10SY`, `+1EY`) or a Date. */
export type DateBound = string | Date;

/** Texts by language, then by source text or built-in message key. */
export type Translations = Record<string, Record<string, string>>;

export interface UiOptions {
  /** The field's share of a row, beside the neighbours that have one too. In a narrow form, they stack. */
  width?: '1/2' | '1/3' | '2/3' | '1/4';
  /** Says how many characters of `maxlength` are left. */
  show_count?: boolean;
  /** The height of a textarea, in lines. The default is 4. */
  rows?: number;
  /** A textarea offers the texts that this browser has sent before. */
  autocomplete?: boolean;
  /** The input's `autocomplete` attribute, such as `family-name`. */
  autofill_detail_tokens?: string;
  /** The input's `inputmode` attribute, which chooses a phone's keyboard. */
  inputmode?: 'none' | 'text' | 'decimal' | 'numeric' | 'tel' | 'search' | 'email' | 'url';
  /** The title also stands for the fields without one that follow. */
  title_rowspan?: boolean | number;
  /** The title is for screen readers only. */
  title_hidden?: boolean;
  /** `labels` and the titles of choices are HTML. */
  texts_are_html?: boolean;
  /** `description` and the titles of choices are templates. */
  texts_are_vue_template?: boolean;
  /** One radio button a line. It is the default when a title has more than 40 characters. */
  long_lines?: boolean;
  /** Adds a button that enters today. A text is its label. */
  date_todayButton?: boolean | string;
  /** A read-only value is plain text. */
  readOnly__avoid_disabled_input?: boolean;
  /** A template shown in place of a read-only value, which it has as `value`. */
  readOnly__vue_template?: string;
  /** `false` takes a list's add button away. */
  addable?: boolean;
  /** `false` takes a list's remove buttons away. */
  removable?: boolean;
  /** A list's items can be moved up and down. */
  orderable?: boolean;
  /** Rows can be downloaded as CSV. */
  object_items_export_csv?: boolean;
}

export interface AttrLabels {
  /** Replaces the built-in message for a wrong value or an unticked box. */
  custom_error_message?: string;
  /** A note that shows after the first attempt to submit. */
  advice_after_submit?: string;
  /** Shown by a `?` button beside the label. */
  tooltip?: string;
  /** Shown by a `!` button beside the label. */
  warning?: string;
  /** HTML at the end of a tab. */
  tab_post_scriptum?: string;
}

/** Options that do not travel as JSON: the browser gets them from the site's `shared` module. */
export interface AttrFunctions {
  /** Rewrites typed text before the checks. It runs on both sides, so a second run must change nothing. */
  normalize?(text: string, stored?: unknown): string;
  /** Answers the error message, or nothing when the value is right. `opened` is the `v` that the step opened with, and `v` the current one. */
  validator?(value: unknown, opened: Values, v: Values): string | undefined | null | false;
  /** Gives the value until someone sets another. It runs at each edit of the form. `attrs` is flat, without tabs' nesting. */
  computeValue?: (v: Values, attrs: Attrs) => unknown;
  /** The text of a choice from `oneOf_async`. */
  formatting?: (choice: Choice) => string;
  /** The HTML of a choice in the list of suggestions. */
  formatting_html?: (choice: Choice) => string;
  /** Runs in the browser when the person changes the value. Writing to `v` edits the form. */
  onChange?: (v: Values, value: unknown, choice?: Choice) => void;
  /** Runs in the browser when the focus leaves the field. */
  onFocusOut?: (v: Values) => void;
  /** Runs in the browser when the field comes into view, as its tab or its branch opens. */
  onVisible?(v: Values, element: unknown): void;
}

/** One value of a form. docs/attrs.md describes each option. */
export interface Attr extends AttrFunctions {
  /** The kind of field. Without it, `items`, `properties`, `oneOf` or `format` implies one, or else it is `text`. */
  uiType?: UiType;
  /** The label, as text. */
  title?: string;
  /** HTML under the control, or at the top of a tab or a section. It is a checkbox's label. */
  description?: string;
  /** The input's placeholder. */
  uiPlaceholder?: string;
  /**
   * `true` hides the field, and `false` shows a locked one even when empty. `ifFalsy` hides it until it has a truthy
   * value, and `ifForcedInQuery` when the page's address gives it. The browser still gets the value.
   */
  uiHidden?: boolean | 'ifFalsy' | 'ifForcedInQuery';
  /** How the field is shown. The server enforces none of these options. */
  uiOptions?: UiOptions;
  /** The field's other texts: tooltip, warning, error message. */
  labels?: AttrLabels;
  /** Translations of this attr's own texts. The site's come first. */
  translations?: Translations;

  /**
   * What the browser puts in when the stored value is empty. A date takes a relative day, such as `+30D`.
   * On a locked attr it is only shown.
   */
  default?: unknown;
  /**
   * `phone` stores `+33 1 99 00 12 34`, and `image/jpeg` stores a photo as bare base64. Those two, `email`, `date` and
   * `datetime` imply their uiType.
   */
  format?: string;
  /** Where a phone number or an address is from unless it says otherwise, like `CH`. The default is the site's, or `FR`. */
  country?: string;
  /** The value may be empty. By default it is required. */
  optional?: boolean;
  /** The value may stay empty, but cannot be emptied. Overrides `optional`. */
  optional_ifEmpty?: boolean;
  /** The stored value is kept, and never sent to the browser. */
  hidden?: boolean;
  /** The stored value is shown and kept, whatever the browser sends. */
  readOnly?: boolean;
  /** Read-only when the stored value is not empty. */
  readOnly_ifNotEmpty?: boolean;
  /** The stored value is shown, and does not go on to hooks or to the next step. */
  toUserOnly?: boolean;
  /** Runs on the server, and gives what a browser gets in place of the stored value. Hooks keep the stored one. */
  toUser?(value: unknown, v: Values): unknown;
  /** The stored value passes whatever it is. An empty one is still refused when it is required. */
  allowUnchangedValue?: boolean;
  /** A `text` attr also takes a list of texts, as a directory gives for several values. Each is checked. `unchanged`: only the stored list. */
  allowList?: boolean | 'unchanged';
  /** A stored value that fails the form's checks counts as empty. */
  ignoreInvalidExistingValue?: boolean;

  /** The choices, as `{ const, title }`. A choice may carry a patch, which is active while it is chosen. */
  oneOf?: Choice[];
  /** The `oneOf` array is changed in place after the start, so the server reads it at each call. */
  oneOf_is_dynamic?: boolean;
  /** A function in a config. The browser receives in its place the key to ask the search route for. */
  oneOf_async?: ChoiceSearch | string;
  /** How an autocomplete asks `oneOf_async`. */
  oneOf_async_options?: {
    /** How many characters are typed before it searches. The default is 1. */
    minChars?: number;
    /** The most suggestions that it shows. The default is 20. */
    displayLimit?: number;
  };
  /** A `homonym` attr's own search for duplicates. It runs on the server, and gives logins or entries with a `uid`. */
  homonyms?(v: Values, services: object): Promise<(string | Values)[]> | (string | Values)[];
  /** A regular expression, as text, that the whole value matches. */
  pattern?: string;
  /** A regular expression, as text, that each character matches, such as `[a-z-]`. */
  allowedChars?: string;
  /** The lowest number that passes. `{ attr }` takes it from another attr. */
  min?: number | BoundFromAttr<number>;
  /** The highest number that passes. `{ attr }` takes it from another attr. */
  max?: number | BoundFromAttr<number>;
  /** The fewest characters of a text, bytes of a file or items of a list. */
  minlength?: number;
  /** The most characters of a text, bytes of a file or items of a list. */
  maxlength?: number;
  /** The first day that passes: `2026-06-15`, or a day relative to today such as `+0D`, `+1Y` or `-10SY`. `{ attr }` takes it from another attr. */
  minDate?: DateBound | BoundFromAttr<string>;
  /** The last day that passes: `2026-06-15`, or a day relative to today such as `+365D`, `+1Y` or `+1EY`. `{ attr }` takes it from another attr. */
  maxDate?: DateBound | BoundFromAttr<string>;
  /** Runs on the server once every other check has passed. Answers the error message, or nothing. */
  serverValidator?(value: unknown, opened: Values, v: Values): Promise<string | void> | string | void;

  /** Makes a list, and holds the options of each item. `items.properties` makes rows. */
  items?: Attr;
  /** The attrs of a tab or a section, or the columns of a row. */
  properties?: Attrs;
  /** A photo's width, in pixels. The default is 284. */
  width?: number;
  /** A photo's width over its height. The default is 4/5. */
  ratio?: number;
  /** A photo's JPEG quality, up to 1. The default is 0.8. */
  photo_quality?: number;
  /** The types that a file may have, such as `image/*`. The default is PNG, JPEG and PDF. */
  acceptedMimeTypes?: string[];

  /** When `then` is active: while the value is `truthy`, `falsy`, `modified` from the stored one, or passes a test such as `{ value }` or `{ min }`. */
  if?: 'truthy' | 'falsy' | 'modified' | ValueTest;
  /** The patch that is laid over the sibling attrs while `if` holds. */
  then?: Patch;
}

/** The texts around a step's form. */
export interface StepLabels {
  /** The step's heading, as HTML. */
  title?: string;
  /** A template above the form. */
  description?: string;
  /** A template under the form. */
  post_scriptum?: string;
  /** HTML on the home page, in place of `title`. An empty text leaves the step out. */
  title_in_list?: string;
  /** HTML under the title on the home page. */
  description_in_list?: string;
  /** The submit button, as HTML. An empty text gives no button. */
  okButton?: string;
  /** The button that rejects a waiting request, as HTML. */
  cancelButton?: string;
  /** The button that returns a waiting request for correction, as HTML. */
  returnButton?: string;
  /** Adds a page where the answers are checked before they are sent. It is that page's heading, as text. */
  review?: string;
  /** A template shown once this step is submitted. It has the hooks' response as `resp`. */
  accepted?: string;
  /** A template shown after the submit that leads to this step, in place of the other step's `accepted`. */
  added?: string;
  /** On the status page, as text: who or what a request at this step waits for. */
  awaited?: string;
  /** On the status page, as text: this step's line in the history, once it is submitted. */
  done?: string;
}
