import type { LdapConfig } from '../../directory/config.ts';
import type { Feature } from '../feature.ts';
import { auditedDirectory } from './directory.ts';
import { eraseOldEvents } from './expiry.ts';
import type { AuditOptions } from './index.ts';
import { auditLinks, auditPage } from './page.ts';
import { createRecorder } from './recorder.ts';
import { auditApi } from './routes.ts';

export function loadAudit(options: AuditOptions, ldap: LdapConfig | undefined): Feature {
  const recorder = createRecorder();
  return {
    directory: (directory, services) =>
      auditedDirectory(directory, ldap ?? {}, options.values ?? [], (facts, write) =>
        recorder.attempt(services, facts, write),
      ),
    extension: () => ({
      ...recorder.extension,
      links: (site, caller, about) => auditLinks(site, options, caller, about),
    }),
    api: (web) => auditApi(web, options),
    pages: (web) => auditPage(web, options),
    jobs: ({ store }) => [
      { name: 'erase-audit', everyMs: 3_600_000, run: (signal) => eraseOldEvents(store, options.keep_days, signal) },
    ],
  };
}
