// Whether a visitor is in the audience of a context's entry.
import { groupsHolding, groupsNamed } from '../../acl/groups.ts';
import { ownEntry } from '../../acl/own-entry.ts';
import { attributeNamePattern, everything } from '../../directory/filters.ts';
import type { People } from '../../directory/people.ts';
import { foldText, textValues } from '../../directory/text.ts';
import { createPatternCheck } from '../../pattern-guard.ts';
import type { User } from '../../step.ts';
import { wholeValuePattern, type Audience } from './contexts.ts';

/** Each group and each attribute is looked up once, however many entries name it. */
export function createAudienceTest(
  people: People,
  user: User | undefined,
): (show: Audience | Audience[]) => Promise<boolean> {
  const checkPattern = createPatternCheck();
  const isMember = remembered(async (group) => {
    return !!user?.dn && (await groupsHolding(people, await groupsNamed(people, group), user)).length > 0;
  });

  const valuesOf = remembered(async (name) => {
    const asserted = Object.entries(user?.attributes ?? {}).filter(([key]) => key.toLowerCase() === name.toLowerCase());
    // A claim's name can be a URN, which no directory attribute has.
    const entry = attributeNamePattern.test(name) ? await ownEntry(people, user, everything, [name]) : undefined;
    return [...asserted.flatMap(([, values]) => values), ...textValues(entry?.attributes[name])];
  });

  async function isIn({ guest, group, attribute, value, pattern }: Audience): Promise<boolean> {
    if (guest !== undefined && guest === Boolean(user)) return false;
    if (group && !(await Promise.all([group].flat().map(isMember))).includes(true)) return false;
    if (!attribute) return true;
    const shape = pattern && wholeValuePattern(pattern);
    const wanted = value && [value].flat().map(foldText);
    return (await valuesOf(attribute)).some(
      (own) => (!wanted || wanted.includes(foldText(own))) && (!shape || !checkPattern(shape, own)),
    );
  }

  return async (show) => (await Promise.all([show].flat().map(isIn))).includes(true);
}

function remembered<Answer>(ask: (name: string) => Promise<Answer>): (name: string) => Promise<Answer> {
  const answers = new Map<string, Promise<Answer>>();
  return (name) => answers.get(name) ?? answers.set(name, ask(name)).get(name)!;
}
