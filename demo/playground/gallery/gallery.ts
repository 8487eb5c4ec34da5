import { NO_OPTIONS, type Sources } from '../source/setup.ts';
import { conditions } from './conditions.ts';
import { BASE_PATH, type Example } from './example.ts';
import { fields } from './fields.ts';
import { firstSteps } from './first-steps.ts';
import { french } from './french.ts';
import { layout } from './layout.ts';
import { storedValues } from './stored-values.ts';

export const gallery: Record<string, Example[]> = {
  Start: firstSteps,
  Fields: fields,
  Layout: layout,
  Conditions: conditions,
  'Stored values': storedValues,
};

export const examples: Example[] = Object.values(gallery).flat();

export const fragmentOf = ({ id }: Example): string => `#example=${id}`;

const NO_VALUES = `{
  // The stored values that the step opens with, by attr name.
}`;

export function sourcesOf(
  { attrs, values = NO_VALUES, labels, options = NO_OPTIONS }: Example,
  basePath: string,
): Sources {
  const used = Object.entries(french).filter(([text]) => (labels + attrs).includes(`'${text}'`));
  const lines = used.map(([text, translation]) => `    '${text}': '${translation}',\n`);
  return {
    attrs: attrs.replace(BASE_PATH, () => basePath.replaceAll("'", '%27')),
    values,
    labels,
    options,
    translations: `{\n  // Add a language here, and the switch above the form offers it.\n  fr: {\n${lines.join('')}  },\n}`,
  };
}
