import { domainToASCII } from 'node:url';
import { recipientsOf, type MailTransport } from './transport.ts';

export interface Address {
  name: string;
  address: string;
}

const longestAddress = 500;
const addressPattern = /^[\p{L}\p{M}\p{N}!#$%&'*+/=?^_`{|}~.-]+@[\p{L}\p{M}\p{N}_-]+(\.[\p{L}\p{M}\p{N}_-]+)*$/u;

/** Reads `jo@example.org` or `Jo Doe <jo@example.org>`. A list is no address, so one value never reaches two people. */
export function parseAddress(text: string): Address | undefined {
  if (text.length > longestAddress || /\p{Cc}/u.test(text)) return undefined;
  const [, name = '', address = text.trim()] = /^([^<>]*)<([^<>]*)> *$/.exec(text) ?? [];
  return addressPattern.test(address) ? { name: name.trim().replace(/^"(.*)"$/, '$1'), address } : undefined;
}

/** The bare address in lower case, with its domain as the DNS spells it. */
export function canonicalAddress(recipient: string): string {
  const address = parseAddress(recipient)?.address.toLowerCase();
  if (!address) return recipient;
  const [local, domain = ''] = address.split('@');
  return `${local}@${domainToASCII(domain) || domain}`;
}

/** One text for the spellings that reach one mailbox on common servers: `J.o+1@Example.org` is `jo@example.org`. */
export function foldAddress(recipient: string): string {
  if (!parseAddress(recipient)) return recipient;
  const [local = '', domain] = canonicalAddress(recipient).split('@');
  return `${local.normalize('NFKC').toLowerCase().split('+')[0]!.replaceAll('.', '')}@${domain}`;
}

/** What is not an address is refused like any unknown recipient: it is logged, and the others get their mail. */
export function refusingBadAddresses(transport: MailTransport): MailTransport {
  return {
    ...transport,
    async send(mail, signal) {
      const bad = recipientsOf(mail).filter((recipient) => !parseAddress(recipient));
      const refusals = bad.map((recipient) => ({ recipient, permanent: true, reason: 'This is not a mail address.' }));
      if (bad.length === recipientsOf(mail).length) return refusals;
      const [to = [], cc = [], remaining] = [mail.to, mail.cc, mail.remaining].map((list) =>
        list?.filter(parseAddress),
      );
      return [...refusals, ...(await transport.send({ ...mail, to, cc, remaining }, signal))];
    },
  };
}
