/** Names that mean something to a mail server, a Unix host, a directory, or the reader of a mail. */
export const systemNames = [
  // The mailboxes of RFC 2142, and those by which a certificate authority checks a domain.
  'abuse admin administrator ftp hostmaster info marketing news noc postmaster sales security support usenet uucp webmaster www',
  // Accounts of Unix systems and of their usual services.
  'adm apache backup bin daemon games halt irc ldap list lp mail man mongodb mysql nginx nobody nogroup openldap operator',
  'postfix postgres proxy root shutdown sshd sudo sync sys syslog wheel',
  // Accounts of directories and portals.
  'anonymous comptex guest krbtgt manager service sysadmin system',
  // Senders that people trust.
  'accounts contact helpdesk noreply',
].flatMap((line) => line.split(' '));
