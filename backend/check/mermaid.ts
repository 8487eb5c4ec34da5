// The workflow as a Mermaid flowchart.
import { convert } from 'html-to-text';
import { stepsOpenedBy } from '../workflow/site.ts';
import { writeOf } from './hooks.ts';
import { hookCallsOf, needsLink, type Edge, type StepNode, type Workflow } from './workflow.ts';

const arrows: Record<Exclude<Edge['kind'], 'guess'>, string> = {
  next: '-->',
  chosen: '-->|"next(v)"|',
  return: '-.->|"return"|',
  again: '-->|"agrees again"|',
  link: '-.->|"mailed link"|',
  code: '-.->|"mailed code"|',
  page: '-.->|"browser"|',
};

/** Mermaid reads quotes, HTML, Markdown and directives even in a quoted label, but not in its entity codes. */
function escaped(text: string): string {
  return (
    text
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .trim()
      // It looks for `$$`, `\n` and `fa:fa-` even once the codes are decoded, so an invisible joiner parts them.
      .replace(/\$(?=\$)|\\(?=n)|:(?=fa-)/g, '$&\u2060')
      .replace(/[^\p{L}\p{M}\p{N} ,.'’?!()/-]/gu, (character) => `#${character.codePointAt(0)};`)
  );
}

function box(node: StepNode): string {
  const { name, step, hooks } = node;
  const title = convert(step.labels?.title ?? '', {
    wordwrap: false,
    selectors: [{ selector: 'a', format: 'inline' }],
  });
  const gates = [
    step.acls && 'ACL',
    step.different_person && 'a different person',
    step.escalate && `escalates after ${step.escalate.after_days} day${step.escalate.after_days === 1 ? '' : 's'}`,
    needsLink(node) ? 'link needed' : hooks.action_pre.guards && 'sign-in',
  ];
  const facts = [...gates, hookCallsOf(node).some(writeOf) && 'writes to the directory'].filter(Boolean).join(', ');
  const lines = [`<b>${escaped(name) || '#32;'}</b>`, escaped(title), facts && `<i>${facts}</i>`];
  const label = `"${lines.filter(Boolean).join('<br>')}"`;
  return `${step.initialStep ? `([${label}])` : `[${label}]`}${step.acls ? ':::acl' : ''}`;
}

export function toMermaid({ nodes, edges }: Workflow): string {
  // A step's name could be a word of Mermaid's, such as `end`.
  const idOf = (node: StepNode): string => `s${nodes.indexOf(node)}`;
  const lines = nodes.map((node) => idOf(node) + box(node));
  for (const { from, to, kind } of edges) if (kind !== 'guess') lines.push(`${idOf(from)} ${arrows[kind]} ${idOf(to)}`);

  for (const node of nodes) {
    const base = nodes.find(({ name }) => name === stepsOpenedBy(node.name)[1]);
    if (base) lines.push(`${idOf(base)} -.-|"same requests"| ${idOf(node)}`);
    if (!node.hasOpaqueNext) continue;
    const unknown = `${idOf(node)}_next`;
    lines.push(`${idOf(node)} ${arrows.chosen} ${unknown}{"?"}`);
    for (const { from, to, kind } of edges)
      if (from === node && kind === 'guess') lines.push(`${unknown} -.-> ${idOf(to)}`);
  }
  return ['flowchart TD', ...lines, 'classDef acl stroke-width:3px'].join('\n  ');
}
