#!/usr/bin/env node
// The `comptex` command. It exits with 2 for a wrong command line, and with 1 when it fails.
import { createRequire } from 'node:module';
import { DirectoryError } from '../directory/directory.ts';
import { ConfigError, ServiceDownError } from '../errors.ts';
import { accountsCommand } from './accounts.ts';
import { findCommand, readArguments, suggestOption } from './arguments.ts';
import { backupCommand } from './backup.ts';
import { checkCommand } from './check.ts';
import { print, type Command } from './command.ts';
import { CommandError, explain, UsageError } from './failures.ts';
import { graphCommand } from './graph.ts';
import { commandHelp, generalHelp, usageOf } from './help.ts';
import { initCommand } from './init.ts';
import { mailboxCommand } from './mailbox.ts';
import { messagesCommand } from './messages.ts';
import { outboxCommand } from './outbox.ts';
import { personCommand } from './person.ts';
import { serveCommand } from './serve-command.ts';
import { runTrial, trialFlag } from './trial.ts';

// prettier-ignore
const commands: Command[] = [
  initCommand,
  serveCommand,
  checkCommand,
  graphCommand,
  messagesCommand,
  mailboxCommand,
  outboxCommand,
  accountsCommand,
  personCommand,
  backupCommand,
];

async function run(args: string[]): Promise<number | void> {
  const flags = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  const [first, ...rest] = args;
  if (first === undefined) throw new UsageError('Give a command.');
  if (first === trialFlag) return runTrial(rest);
  if (flags.includes('--version') || first === '-v') {
    return print(createRequire(import.meta.url)('comptex/package.json').version);
  }
  if (['help', '--help', '-h'].includes(first)) {
    return print(rest[0]?.match(/^\w/) ? commandHelp(findCommand(rest[0], commands)) : generalHelp(commands));
  }
  if (first.startsWith('-')) {
    const suggestion = suggestOption(first.replace(/^-+/, ''), ['help', 'version']);
    throw new UsageError(suggestion ? `Unknown option ${first}.${suggestion}` : `Give a command before ${first}.`);
  }

  const command = findCommand(first, commands);
  if (flags.includes('--help') || flags.includes('-h')) return print(commandHelp(command));
  const { operands, options } = readArguments(command, rest);
  return command.run(operands, options);
}

async function report(error: unknown, name: string | undefined): Promise<number> {
  if (error instanceof UsageError) {
    const command = commands.find((one) => one.name === name);
    const more = `"comptex ${command ? `${command.name} ` : ''}--help" tells more.`;
    await print(`${error.message}\n\n${usageOf(command ? [command] : commands)}\n\n${more}`, process.stderr);
    return 2;
  }
  const { syscall, message } = Object(error) as NodeJS.ErrnoException;
  if (error instanceof ConfigError || error instanceof CommandError) await print(message, process.stderr);
  else if (error instanceof ServiceDownError || error instanceof DirectoryError) console.error(explain(error));
  else if (syscall === 'listen') console.error(`Cannot listen (${message}). Choose another --port or --host.`);
  else console.error(syscall ? message : error);
  return 1;
}

process.setSourceMapsEnabled(true);
const args = process.argv.slice(2);
// A config may leave timers or sockets of its own behind, which would keep the process alive.
process.exit((await run(args).catch((error: unknown) => report(error, args[0]))) ?? 0);
