// The same choice, address or phone number twice in a list. A directory would refuse it, long after the form.
import type { Attr } from './attr.ts';
import { outcome, type Baseline, type Checked } from './check.ts';
import { rules } from './on-demand.ts';
import { Refusal, type CheckContext } from './reader.ts';
import { declarationOf, isList, uiTypeOf } from './ui-type.ts';
import { isEmpty, isScalar } from './values.ts';

/** What two spellings of one item share. Undefined where a repeat can be meant, as in a list of numbers or of names. */
function identityOf(item: Attr, context: CheckContext): ((value: unknown) => string) | undefined {
  if (isList(item)) return undefined;
  if (item.oneOf || item.oneOf_async) return String;
  if (declarationOf(item).module === 'read-phone') return (value) => rules.phoneKey(value, item, context);
  return uiTypeOf(item) === 'email' ? (value) => `${value}`.toLowerCase() : undefined;
}

export function refuseRepeats(item: Attr, results: Checked[], opened: unknown[], baseline: Baseline): Checked[] {
  const identify = identityOf(item, baseline.context);
  if (!identify) return results;
  // What was stored twice may stay so, where stored values pass whatever they are.
  const allowed = new Map<string, number>();
  for (const key of item.allowUnchangedValue ? opened.filter(isScalar).map(identify) : [])
    allowed.set(key, (allowed.get(key) ?? 0) + 1);
  return results.map((result) => {
    if (result.problems.length || isEmpty(result.value)) return result;
    const key = identify(result.value);
    const left = allowed.get(key) ?? 1;
    allowed.set(key, left - 1);
    // Without the attr: its own message is about a wrong value.
    return left > 0 ? result : outcome(result.value, new Refusal('repeated'), {}, baseline);
  });
}
