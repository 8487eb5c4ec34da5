// The findings as a terminal shows them.
import type { Checked } from './check.ts';
import type { Finding } from './finding.ts';
import type { ServiceResult } from './services.ts';

const indent = ' '.repeat(9);

/** Servers wrote some of these texts, and a terminal obeys control characters. */
function block(label: string, heading: string, ...texts: (string | false | undefined)[]): string {
  const lines = texts.flatMap((text) => (text ? text.split('\n') : [])).map((line) => indent + line);
  return [label.padEnd(indent.length) + heading, ...lines].map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n');
}

export function describeFinding({ severity, rule, path, message, suggestion, ignore }: Finding): string {
  const mark = ignore && `If it is intended, give "${ignore.step}" check_ignore: ['${ignore.mark}'].`;
  return block(severity, `${path || '(the config)'}  [${rule}]`, message, suggestion, mark);
}

export function describeService({
  service,
  status,
  target,
  message,
  suggestion,
  findings = [],
}: ServiceResult): string {
  return [block(status, `${service}: ${target}`, message, suggestion), ...findings.map(describeFinding)].join('\n\n');
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function summarise(checked: Checked, services: ServiceResult[]): string {
  const findings = [checked, ...services].flatMap((one) => one.findings ?? []);
  const ignored = [checked, ...services].flatMap((one) => one.ignored ?? []);
  const count = (severity: string): number => findings.filter((finding) => finding.severity === severity).length;
  const tally = (counts: Record<string, number>): string[] =>
    Object.entries(counts).flatMap(([noun, amount]) => (amount ? counted(amount, noun) : []));
  const failed = services.filter(({ status }) => status === 'failed').length;
  const problems = tally({ error: count('error'), warning: count('warning'), 'failed service': failed });
  const others = tally({ note: count('note'), 'ignored finding': ignored.length });
  const verdict = problems.join(', ') || 'no problem';
  return `Checked ${counted(checked.workflow.nodes.length, 'step')}: ${verdict}${others.length ? ` (${others.join(', ')})` : ''}.`;
}
