// `comptex outbox`. It only changes the store: the running server does the sending.
import { dropOutbox, listOutbox, retryOutbox, type OutboxEntry } from '../mail/outbox.ts';
import { openStore, type MongodbConfig } from '../store/open.ts';
import type { RequestStore } from '../store/store.ts';
import { defineCommand, print } from './command.ts';
import { CommandError, UsageError } from './failures.ts';
import { printable, requireStore } from './open-site.ts';
import { configOptions, loadSiteConfig, settingsOf } from './site-config.ts';

export const outboxCommand = defineCommand({
  name: 'outbox',
  summary: 'Lists the mails and webhooks that have not left',
  operands: ['[config]'],
  options: {
    retry: { value: 'ID|all', help: 'Makes one, or all, due now' },
    drop: { value: 'ID|given-up', help: 'Deletes one, or all that are given up' },
    json: { help: 'Prints JSON' },
    ...configOptions,
  },
  async run([file], options) {
    if (options.retry && options.drop) throw new UsageError('Give either --retry or --drop.');
    await print(await outbox(settingsOf(await loadSiteConfig(file, options)), options));
  },
});

export interface OutboxOptions {
  /** An entry's id, or `all`. */
  retry?: string;
  /** An entry's id, or `given-up`. */
  drop?: string;
  json?: boolean;
}

/** Answers what to print. */
export async function outbox(
  site: { mongodb?: MongodbConfig; dataDir: string },
  options: OutboxOptions,
): Promise<string> {
  requireStore(site);
  const store = await openStore(site.mongodb, site);
  try {
    const { entries, summary } = await act(store, options);
    return options.json ? JSON.stringify(entries, null, 2) : summary;
  } finally {
    await store.close();
  }
}

async function act(
  store: RequestStore,
  { retry, drop }: OutboxOptions,
): Promise<{ entries: OutboxEntry[]; summary: string }> {
  const wanted = retry ?? drop;
  if (wanted === undefined) {
    const entries = await listOutbox(store);
    const givenUp = entries.filter(({ state }) => state === 'given up').length;
    const total = entries.length > 0 ? `${entries.length} not sent, ${givenUp} given up.` : 'The outbox is empty.';
    return { entries, summary: [...entries.map(describe), total].join('\n\n') };
  }

  const isGroup = wanted === (retry ? 'all' : 'given-up');
  const entries = retry
    ? await retryOutbox(store, ({ id }) => isGroup || id === wanted)
    : await dropOutbox(store, ({ id, state }) => (isGroup ? state === 'given up' : id === wanted));
  if (!isGroup && entries.length === 0) {
    const isSending = (await listOutbox(store)).some(({ id }) => id === wanted);
    throw new CommandError(isSending ? `${wanted} is being sent.` : `The outbox has no entry "${wanted}".`);
  }
  const { length } = entries;
  return { entries, summary: retry ? `${length} due now, for the running server to send.` : `${length} dropped.` };
}

function describe({ id, kind, state, request, to, subject, attempts, due, lastError }: OutboxEntry): string {
  const lines = [
    `${id}  ${kind}, ${state}  (request ${request}, tries: ${attempts})`,
    `  To:      ${to.join(', ')}`,
    subject && `  Subject: ${subject}`,
    state === 'waiting' && `  Due:     ${due}`,
    lastError && `  Error:   ${lastError}`,
  ];
  return lines.flatMap((line) => (line ? printable(line) : [])).join('\n');
}
