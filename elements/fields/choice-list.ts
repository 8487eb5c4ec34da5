import type { Choice } from '../model/attr.ts';
import { findChoice, isEmpty, isScalar } from '../model/values.ts';
import type { FieldElement } from './field-element.ts';
import { searchedChoices } from './searched-choices.ts';

export interface ChoiceGroup {
  header?: string;
  choices: Choice[];
}

export interface ChoiceList {
  /** The field's choices. A value that is none of them is added, so that the person sees what would be sent. */
  all(): Choice[];
  /** Says so when the choices could not be loaded. */
  failure(): unknown;
}

export function groupChoices(choices: Choice[]): ChoiceGroup[] {
  const groups: ChoiceGroup[] = [];
  for (const choice of choices) {
    if (choice.header || !groups.length) groups.push({ header: choice.header, choices: [] });
    groups.at(-1)!.choices.push(choice);
  }
  return groups;
}

/** The choices of a select or a radio group: `oneOf`, or all that `oneOf_async` gives for an empty token. */
export function choiceList(field: FieldElement): ChoiceList {
  let searched: ChoiceList | undefined;

  function all(): Choice[] {
    const { attr, input } = field;
    const choices = attr.oneOf_async ? (searched ??= searchedChoices(field)).all() : (attr.oneOf ?? []);
    return isEmpty(input) || !isScalar(input) || findChoice(choices, input) ? choices : [{ const: input }, ...choices];
  }

  return { all, failure: () => searched?.failure() };
}
