import assert from 'node:assert/strict';
import { test } from 'node:test';
import { actions, actions_pre } from '../index.ts';
import { toMermaid } from './mermaid.ts';
import { acls, mail } from './testing/findings.ts';
import { readWorkflow } from './workflow.ts';

const linesOf = (steps) => toMermaid(readWorkflow(steps, {})).split(/\n */);

test('each kind of step and of arrow', () => {
  const steps = {
    ask: { initialStep: true, action_post: actions.sendValidationEmail(mail, { step: 'confirm' }), next: 'confirm' },
    confirm: { action_pre: actions_pre.requireLink, next: (v) => (v.urgent ? 'end' : v.other) },
    end: { acls, action_post: actions.createCompte, return_to: 'correct', nextBrowserStep: '/ask' },
    'end:fast': {},
    correct: {},
    other: {},
  };
  assert.deepEqual(linesOf(steps), [
    'flowchart TD',
    's0(["<b>ask</b>"])',
    's1["<b>confirm</b><br><i>link needed</i>"]',
    's2["<b>end</b><br><i>ACL, writes to the directory</i>"]:::acl',
    's3["<b>end#58;fast</b>"]',
    's4["<b>correct</b>"]',
    's5["<b>other</b>"]',
    's0 --> s1',
    's0 -.->|"mailed link"| s1',
    's1 -->|"next(v)"| s2',
    's2 -.->|"return"| s4',
    's2 -.->|"browser"| s0',
    's1 -->|"next(v)"| s1_next{"?"}',
    's1_next -.-> s5',
    's2 -.-|"same requests"| s3',
    'classDef acl stroke-width:3px',
  ]);
});

test('a box says who else may decide, and who may not', () => {
  const [, box] = linesOf({ a: { acls, different_person: true, escalate: { after_days: 5, acls } } });
  assert.equal(box, 's0["<b>a</b><br><i>ACL, a different person, escalates after 5 days</i>"]:::acl');
});

test('a name and a title stay text', () => {
  const title = '<b>Été</b> "]\n%%{init}%% `a` &lt;i&gt; #1; $$ \\n';
  assert.equal(
    linesOf({ _a_: { labels: { title } } })[1],
    's0["<b>#95;a#95;</b><br>Été #34;#93; #37;#37;#123;init#125;#37;#37; #96;a#96; #60;i#62; #35;1#59; #36;#8288;#36; #92;#8288;n"]',
  );
});
