import { EventEmitter, once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { simpleParser, type AddressObject, type ParsedMail } from 'mailparser';
import { SMTPServer, type SMTPServerOptions } from 'smtp-server';

export interface SmtpMail {
  /** Whom the server was asked to deliver to, whatever the headers say. */
  recipients: string[];
  messageId: string;
  from: string;
  to: string[];
  cc: string[];
  subject: string;
  html: string;
  text: string;
  parsed: ParsedMail;
}

export interface SmtpServerOptions extends SMTPServerOptions {
  /** The port of a server that was closed, to play its restart. */
  port?: number;
  /** A reply code for a recipient to refuse. */
  refuse?: (address: string) => number | undefined;
  /** Runs once the server has a mail, and before it says so. It can hang up instead. */
  beforeReply?: (mail: SmtpMail) => Promise<'hang up' | void> | 'hang up' | void;
}

const addresses = (header?: AddressObject | AddressObject[]) =>
  [header ?? []].flat().flatMap(({ value }) => value.map(({ address }) => address ?? ''));

/** A real SMTP server on loopback. `config` is a `mail` config key for it. */
export async function startSmtp({ port: wantedPort = 0, refuse, beforeReply, ...options }: SmtpServerOptions = {}) {
  const mails: SmtpMail[] = [];
  const arrivals = new EventEmitter().setMaxListeners(0);
  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onRcptTo({ address }, _session, done) {
      const responseCode = refuse?.(address);
      done(responseCode ? Object.assign(new Error(`Not for ${address}`), { responseCode }) : undefined);
    },
    onData(stream, { envelope, id }, done) {
      simpleParser(stream).then(async (parsed) => {
        const mail: SmtpMail = {
          recipients: envelope.rcptTo.map(({ address }) => address),
          messageId: parsed.messageId ?? '',
          from: addresses(parsed.from)[0] ?? '',
          to: addresses(parsed.to),
          cc: addresses(parsed.cc),
          subject: parsed.subject ?? '',
          html: parsed.html || '',
          text: parsed.text ?? '',
          parsed,
        };
        mails.push(mail);
        const fault = beforeReply?.(mail);
        if (!fault) done();
        arrivals.emit('mail');
        if (!fault) return;
        if ((await fault) !== 'hang up') return done();
        for (const connection of server.connections) if (connection.id === id) connection._socket.destroy();
      }, done);
    },
    ...options,
  });
  server.listen(wantedPort, '127.0.0.1');
  await once(server.server, 'listening');
  // A client that is killed in mid-sentence is part of some tests.
  server.on('error', () => {});
  const { port } = server.server.address() as AddressInfo;

  return {
    port,
    mails,
    config: { from: 'Accounts <accounts@example.org>', transport: { host: '127.0.0.1', port } },
    /** The first mail that matches, whether it has come already or comes within a minute. */
    async waitForMail(matches: (mail: SmtpMail) => unknown = () => true): Promise<SmtpMail> {
      const patience = new AbortController();
      const timer = setTimeout(() => patience.abort(), 60_000);
      try {
        while (!mails.some(matches)) await once(arrivals, 'mail', { signal: patience.signal });
        return mails.find(matches)!;
      } catch (cause) {
        const seen = mails.map(({ recipients, subject }) => `${recipients.join(', ')}: ${subject}`);
        throw new Error(`No such mail came. Received: ${JSON.stringify(seen)}`, { cause });
      } finally {
        clearTimeout(timer);
      }
    },
    close: () => new Promise<void>((resolve) => server.close(resolve)),
  };
}
