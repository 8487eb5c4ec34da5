// What a command of `comptex` is made of. main.ts lists them.

export interface Option {
  /** What the help calls its value, as in `--port N`. Without it, the option is a switch. */
  value?: string;
  help: string;
}

export type Options = Record<string, Option>;

export type OptionValues<Known extends Options> = {
  [Name in keyof Known]?: Known[Name] extends { value: string } ? string : true;
};

export interface Command<Known extends Options = Options> {
  name: string;
  /** One line, with no full stop. */
  summary: string;
  /** As the usage shows them: `<folder>` is required, `[config]` is not. `run` never gets more or fewer. */
  operands: string[];
  options: Known;
  /** Follows the options in the command's help. */
  details?: string;
  /** Answers the exit status, or nothing for 0. It may also throw what failures.ts has, or a `ConfigError`. */
  run(operands: string[], options: OptionValues<Known>): Promise<number | void>;
}

/** Gives `run` the types of the options. */
export function defineCommand<Known extends Options>(command: Command<Known>): Command {
  return command as Command;
}

function ignore(): void {}

/** Waits for a pipe to take the text, which `process.exit` would cut short. */
export function print(text: string, stream: NodeJS.WriteStream = process.stdout): Promise<void> {
  // A reader such as `head` may leave first.
  if (!stream.listeners('error').includes(ignore)) stream.on('error', ignore);
  return new Promise((done) => stream.write(`${text}\n`, () => done()));
}
