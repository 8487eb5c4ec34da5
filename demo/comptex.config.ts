import { defineConfig, passwordSteps } from 'comptex';
import { contexts } from './contexts.ts';
import { ldap } from './directory.ts';
import { french } from './french.ts';
import * as guest from './workflows/guest.ts';
import * as bulkImport from './workflows/import.ts';
import * as invite from './workflows/invite.ts';
import * as profile from './workflows/profile.ts';
import * as researcher from './workflows/researcher.ts';
import * as stay from './workflows/stay.ts';
import * as visitor from './workflows/visitor.ts';

const workflows = [{ steps: { ...guest }, french }, visitor, researcher, invite, profile, stay, bulkImport];

// With no `mongodb`, `ldap.uri` or `mail.transport`, all three are embedded, and keep their data in ./data.
export default defineConfig({
  title: 'Example University accounts',
  translations: { fr: Object.assign({}, ...workflows.map((workflow) => workflow.french)) },
  ldap,
  // The guide says to follow the moderator's mail, so each request must have its own.
  mail: { from: 'Example University <accounts@example.org>', templates: 'mails', digestAfter: false },
  sv_ttl_days: 30,
  accounts: stay.accounts,
  audit: stay.audit,
  retention: { requests_days: 365, comments_days: 90, given_up_mails_days: 30 },
  metrics: true,
  contexts,
  steps: Object.assign({}, ...workflows.map((workflow) => workflow.steps), passwordSteps()),
});
