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
