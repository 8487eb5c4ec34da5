import { createHash, randomUUID } from 'node:crypto';
import { access, constants, mkdir, open, readdir, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { ServiceDownError } from '../errors.ts';
import type { Mail } from '../store/outgoing.ts';
import { onlyTo, recipientsOf, type MailTransport } from './transport.ts';

export interface ReceivedMail extends Mail {
  /** An ISO instant. */
  receivedAt: string;
}

/** The embedded transport: one JSON file for each mail, which goes no further. */
export async function openMailbox(dataDir: string): Promise<MailTransport> {
  const folder = join(dataDir, 'mailbox');
  const createFolder = () => mkdir(folder, { recursive: true, mode: 0o700 });
  await createFolder();

  /** Makes the folder again when someone has emptied the mailbox by removing it. */
  async function inFolder(work: () => Promise<void>): Promise<void> {
    try {
      await createFolder();
      await work();
    } catch (error) {
      throw new ServiceDownError('mail', error);
    }
  }

  return {
    description: `embedded mailbox (${folder}): no mail leaves this machine`,
    // One at a time, so that the files are in the order of the queue.
    concurrency: 1,
    async send(mail) {
      const { messageId, from, to, cc, subject, html, text } = onlyTo(mail, recipientsOf(mail));
      // A repeat gets the same name, and replaces the first copy.
      const hash = createHash('sha256').update([messageId, ...to, ...cc].join('\n'));
      const name = `${hash.digest('hex').slice(0, 32)}.json`;
      const receivedAt = new Date().toISOString();
      const received: ReceivedMail = { messageId, from, to, cc, subject, html, text, receivedAt };
      await inFolder(() => writeDurably(folder, name, JSON.stringify(received, null, 2)));
      return [];
    },
    ping: () => inFolder(() => access(folder, constants.W_OK)),
    close: async () => {},
  };
}

/** The mails in the embedded mailbox of a data folder, newest first. */
export async function readMailbox(dataDir: string): Promise<ReceivedMail[]> {
  const mails = [...(await mailsByPath(dataDir)).values()];
  return mails.sort((a, b) => Date.parse(b.receivedAt) - Date.parse(a.receivedAt));
}

export async function removeFromMailbox(dataDir: string, isChosen: (mail: ReceivedMail) => boolean): Promise<void> {
  for (const [path, mail] of await mailsByPath(dataDir)) if (isChosen(mail)) await rm(path, { force: true });
}

async function mailsByPath(dataDir: string): Promise<Map<string, ReceivedMail>> {
  const folder = join(dataDir, 'mailbox');
  const names = await readdir(folder).catch((error: NodeJS.ErrnoException) =>
    error.code === 'ENOENT' ? [] : Promise.reject(error),
  );
  const mails = new Map<string, ReceivedMail>();
  for (const name of names.filter((one) => /^[0-9a-f]{32}\.json$/.test(one))) {
    const path = join(folder, name);
    try {
      mails.set(path, JSON.parse(await readFile(path, 'utf8')) as ReceivedMail);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') continue;
      throw new Error(`Cannot read the mail ${path}: ${(error as Error).message}`, { cause: error });
    }
  }
  return mails;
}

/** A reader, or a restart after a power cut, finds the whole file or none of it. */
async function writeDurably(folder: string, name: string, content: string): Promise<void> {
  const draft = join(folder, `${randomUUID()}.tmp`);
  try {
    const file = await open(draft, 'wx', 0o600);
    await file
      .writeFile(content)
      .then(() => file.sync())
      .finally(() => file.close());
    await rename(draft, join(folder, name));
  } finally {
    await rm(draft, { force: true });
  }
  // Windows cannot sync a folder.
  if (process.platform === 'win32') return;
  const entries = await open(folder, 'r');
  await entries.sync().finally(() => entries.close());
}
