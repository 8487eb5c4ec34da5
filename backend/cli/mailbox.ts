// `comptex mailbox`: the way to a mailed link, on a site that has no SMTP server yet.
import { readMailbox, type ReceivedMail } from '../mail/mailbox.ts';
import { defineCommand, print } from './command.ts';
import { CommandError } from './failures.ts';
import { configOptions, loadSiteConfig, settingsOf } from './site-config.ts';

const latest = 5;

export const mailboxCommand = defineCommand({
  name: 'mailbox',
  summary: 'Prints the latest mails of a site that has no SMTP server',
  operands: ['[config]'],
  options: { all: { help: `Prints every mail, and not only the last ${latest}` }, ...configOptions },
  async run([file], options) {
    const { mail, dataDir } = settingsOf(await loadSiteConfig(file, options));
    if (mail?.transport) throw new CommandError('This site sends its mails by mail.transport, and keeps no mailbox.');
    const mails = await readMailbox(dataDir);
    // The newest last, where the terminal stops.
    const shown = (options.all ? mails : mails.slice(0, latest)).toReversed();
    const total = mails.length > 0 ? `Mails shown: ${shown.length} of ${mails.length}.` : `No mail yet in ${dataDir}.`;
    await print([...shown.map(describe), total].join(`\n\n${'-'.repeat(72)}\n`));
  },
});

function describe({ to, cc, subject, receivedAt, text }: ReceivedMail): string {
  const headers = [`To:      ${[...to, ...cc].join(', ')}`, `Subject: ${subject}`, `Date:    ${receivedAt}`];
  // Applicants wrote parts of it, and a terminal obeys control characters.
  return [...headers, '', ...text.trim().split(/\r?\n/)].map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n');
}
