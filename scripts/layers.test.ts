import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';

// The project's own config, without the rules that need a file on disk.
const eslint = new ESLint({
  cwd: join(import.meta.dirname, '..'),
  overrideConfig: typescript.configs.disableTypeChecked,
});

async function refusals(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  assert.deepEqual(
    messages.filter(({ fatal }) => fatal),
    [],
  );
  return messages.filter(({ ruleId }) => /^comptex\/|^no-restricted/.test(ruleId)).length;
}

const refused = [
  ['backend/workflow/new.ts', "import '../features/proofs/index.ts';"],
  ['backend/workflow/new.ts', "import type { Web } from '../http/web.ts';"],
  ['backend/workflow/new.ts', "type Web = import('../http/web.ts').Web;"],
  ['backend/workflow/new.ts', "import 'hono';"],
  ['backend/workflow/new.ts', "import '../store/mongo-store.ts';"],
  ['backend/workflow/new.ts', "caller.header('Comptex-Turn');"],
  ['backend/store/new.ts', "export * from '../mail/open.ts';"],
  ['backend/new.ts', "export { openStore } from './store/open.ts';"],
  ['backend/features/import/new.ts', "import '../challenge/steps.ts';"],
  ['backend/features/import/new.ts', "await import('../challenge/steps.ts');"],
  ['backend/unknown/new.ts', 'export {};'],
  ['elements/fields/new.ts', "import '../step/opening.ts';"],
  ['elements/locales/new.ts', "import type { Texts } from '../model/texts.ts';"],
];

const allowed = [
  ['backend/features/import/new.ts', "import '../feature.ts'; import './rows.ts'; import '../../http/web.ts';"],
  ['backend/app.ts', "import './features/import/index.ts';"],
  ['elements/fields/new.ts', "await import('../step/opening.ts');"],
  ['backend/workflow/new.test.ts', "import '../app.ts';"],
];

for (const [file, code] of refused) {
  test(`refused in ${file}: ${code}`, async () => assert.equal(await refusals(file, code), 1));
}

for (const [file, code] of allowed) {
  test(`allowed in ${file}: ${code}`, async () => assert.equal(await refusals(file, code), 0));
}
