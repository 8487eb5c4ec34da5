// The layers of the source, and the ESLint rule that keeps imports going down them. docs/architecture.md explains them.
import { dirname, relative, resolve } from 'node:path';

const root = resolve(import.meta.dirname, '..');

/** From the top. A layer is a folder, or a list of files that may import each other. `*` is each feature on its own. */
export const layers = {
  backend: [
    ['cli/'],
    ['check/'],
    ['original/'],
    ['index.ts', 'app.ts', 'all-actions.ts', 'all-actions-pre.ts'],
    ['config/'],
    ['openapi/'],
    ['features/*/'],
    ['features/feature.ts'],
    ['http/'],
    ['actions/'],
    ['workflow/'],
    ['auth/'],
    ['acl/'],
    ['pages/'],
    ['step.ts'],
    ['mail/'],
    ['directory/'],
    ['store/'],
    // Errors, the log, keys, values and the other small helpers.
    ['*.ts'],
  ],
  elements: [
    ['index.ts', 'old-browser.ts'],
    ['portal/'],
    ['import/'],
    ['step/'],
    ['fields/'],
    ['session/'],
    ['template/'],
    ['model/'],
    ['locales/'],
  ],
};

/** `name` tells two features apart, and `rank` grows downward. Undefined for a file of no layer. */
function layerOf(part, path) {
  for (const [rank, patterns] of layers[part].entries()) {
    for (const pattern of patterns) {
      const [name] = new RegExp(`^${pattern.replaceAll('.', '\\.').replace('*', '[^/]+')}`).exec(path) ?? [];
      if (name) return { rank, name, isFeature: pattern === 'features/*/' };
    }
  }
}

function split(file) {
  const [part, ...rest] = relative(root, file).split(/[\\/]/);
  return { part, path: rest.join('/') };
}

export const layersRule = {
  meta: {
    type: 'problem',
    messages: {
      upward: '{{from}} may not import {{to}}, which is above it. Move what both need down, or have it passed in.',
      features: 'Features never import each other: {{from}} imports {{to}}. Move what both need into the core.',
      noLayer: 'This file is in no layer. Give its folder a place in scripts/layers.mjs.',
    },
  },
  create(context) {
    const { part, path } = split(context.filename);
    const from = layerOf(part, path);
    if (!from) return { Program: (node) => context.report({ node, messageId: 'noLayer' }) };

    function check(node, { isOnDemand = false } = {}) {
      const specifier = node.source?.value ?? node.source?.quasis?.[0].value.cooked;
      if (!specifier?.startsWith('.')) return;
      const target = split(resolve(dirname(context.filename), specifier));
      // What one part may use of another is in eslint.config.mjs.
      const to = target.part === part && layerOf(part, target.path);
      if (!to) return;
      const data = { from: from.name, to: to.name };
      if (from.isFeature && to.isFeature && from.name !== to.name)
        context.report({ node, messageId: 'features', data });
      else if (to.rank < from.rank && !isOnDemand) context.report({ node, messageId: 'upward', data });
    }

    return {
      'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, TSImportType': (node) => check(node),
      ImportExpression: (node) => check(node, { isOnDemand: true }),
    };
  },
};
