import type { SmtpOptions } from '../../mail/open.ts';
import { anything, certificate, type Trial } from './trial.ts';

export function smtp(options: SmtpOptions): Trial {
  return {
    service: 'mail',
    target: `SMTP at ${options.host}${options.port ? `:${options.port}` : ''}`,
    async run() {
      const transport = (await import('../../mail/smtp.ts')).openSmtp({
        ...options,
        socketTimeout: options.socketTimeout ?? 15_000,
      });
      await transport.ping().finally(() => transport.close());
      return `It answers${options.auth ? ' and takes the login' : ''}. No mail was sent.`;
    },
    advice: [
      [/login|auth|credentials/i, 'Check mail.transport.auth.'],
      certificate,
      [/TLS|SSL/, 'Check mail.transport.secure and requireTLS: secure is for port 465.'],
      [anything, 'Check mail.transport.host and port, and that the server runs and can be reached from here.'],
    ],
  };
}
