import type * as english from './en.ts';

/** One wording for each plural category of the language, as `Intl.PluralRules` names them. */
export type PluralForms = Partial<Record<Intl.LDMLPluralRule, string>> & { other: string };

/** `{name}` stands for a parameter. Plural forms follow the parameter `count`, or else `limit`. */
export type Wording = string | PluralForms;

/** Wordings by message key. */
export type Wordings = Record<string, Wording>;

type English = typeof english;

/** A message that has plural forms in English must have them in every language. */
type Messages<Source> = { [Key in keyof Source]: Source[Key] extends string ? Wording : PluralForms };

/** What a language's file exports. */
export type Locale = {
  [Section in keyof English]: Section extends 'presets' ? English[Section] : Messages<English[Section]>;
};

/** The keys of the messages that only the backend says. */
export type ServerKey = keyof English['server'];
