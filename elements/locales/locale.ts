import type * as english from './en.ts';

/** One wording for each plural category of the language, as `Intl.PluralRules` names them. */
export type PluralForms = Partial<Record<Intl.LDMLPluralRule, string>> & { other: string };

/** `{name}` stands for a parameter. Plural forms follow the parameter `count`, or else `limit`. */
export type Wording = string | PluralForms;

/** Wordings by message key. */
export type Wordings = Record<string, Wording>;

type English = typeof english;

/** What a language's file exports. A message that counts in English must count in every language. */
export type Locale = {
  [Section in keyof English]: {
    [Key in keyof English[Section]]: English[Section][Key] extends string ? Wording : PluralForms;
  };
};

/** The keys of the messages that only the backend says. */
export type ServerKey = keyof English['server'];
