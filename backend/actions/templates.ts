// A ready-made hook says which mail templates it uses, so that a wrong one stops the start, not an approval.
import type { Hook } from '../step.ts';

export function withTemplates(hook: Hook, mailTemplates: string[]): Hook {
  return Object.assign(hook, { mailTemplates });
}

export function templatesOf(hook: Hook | undefined): string[] {
  return (hook as { mailTemplates?: string[] } | undefined)?.mailTemplates ?? [];
}
