// People know the last day of their stay, while an account's end date is its first day without access.
import { readDay, resolveDay } from '../../elements/model/internal.ts';
import type { Hook } from '../step.ts';
import { isEmpty } from './modify.ts';
import { refuseField } from './refusals.ts';

export interface EndAfterOptions {
  /** The last day when the attr is empty, such as `+30D`. Without it, the end date is then left alone. */
  otherwise?: string;
}

/** Sets the request's end date to the day after the one in this attr. A later hook writes it to the account. */
export function endAfter(attrName: string, { otherwise }: EndAfterOptions = {}): Hook {
  if (typeof attrName !== 'string' || !attrName) {
    throw new TypeError('actions.endAfter expects the name of the attr that holds the last day.');
  }
  if (otherwise !== undefined && !resolveDay(otherwise, { today: '2000-01-01' })) {
    throw new TypeError("actions.endAfter: otherwise must be a day, such as '+30D' or '+1Y'.");
  }

  return async (req, { step, v }) => {
    const { people, today } = req;
    if (!people.endAttrName) {
      throw new Error(`steps.${step}: actions.endAfter needs a place for the attr endDate in ldap.attributes.`);
    }
    const given = v[attrName];
    if (isEmpty(given) && !otherwise) return { v };
    const lastDay = isEmpty(given) ? resolveDay(otherwise, { today }) : readDay(given);
    if (!lastDay)
      throw new Error(`steps.${step}: actions.endAfter needs a day in "${attrName}": give it uiType 'date'.`);
    // The request may have waited past it.
    if (lastDay < today) throw refuseField(req, attrName, 'lastDayPassed');
    return { v: { ...v, [people.endAttrName]: resolveDay('+1D', { today: lastDay }) } };
  };
}
