/** What is said of a mistake in a config. */
export interface Advised {
  message: string;
  /** The end of `message` that says what to do, if there is one. `comptex check` prints it on a line of its own. */
  advice?: string;
}

/** `fault` may be empty, where the advice says it all. */
export function advised(fault: string, advice: string): Advised {
  return { message: `${fault} ${advice}`.trim(), advice };
}

/** The option at fault, if it is one, what is wrong, and what to do. */
export type Conflict = [option: string | undefined, fault: string, advice?: string];

/** The rules on attrs that stop no start. docs/check.md describes each. */
export const attrRules = [
  'unknown-uitype',
  'duplicate-name',
  'duplicate-choice',
  'no-valid-value',
  'missing-option',
  'idle-option',
  'wrong-option',
  'slashed-pattern',
  'mixed-lock',
] as const;

export interface AttrWarning {
  rule: (typeof attrRules)[number];
  /** From the attrs, like `kind.oneOf.1.const`. */
  path: string;
  /** The attr or the uiType that it is about. */
  subject: string;
  message: string;
  suggestion: string;
  /** It may well be meant, so it is only a note. */
  doubtful?: boolean;
}

/** A warning about one declaration, before it has its place. */
export interface Doubt extends Omit<AttrWarning, 'path' | 'subject'> {
  option?: string;
  subject?: string;
}
