// Where someone goes once they have signed in.
import type { Step } from '../step.ts';
import type { Admitted } from './admission.ts';
import type { Call } from './filter.ts';
import { changesOwnPassword } from './restrictions.ts';
import type { Views } from './views.ts';

interface Places {
  /** The site's, with a final slash. */
  root: string;
  destination: string;
  forgottenUrl?: string;
}

export type Arrival = (call: Call, admitted: Admitted, places: Places) => Response | Promise<Response>;

export const withThen = (url: string, then: string): string => `${url}?${new URLSearchParams({ then })}`;

export function createArrival(steps: Record<string, Step>, views: Views): Arrival {
  const changeSteps = Object.keys(steps).filter((name) => changesOwnPassword(steps[name]!));
  // One with ACLs may refuse this person.
  const changeStep = changeSteps.find((name) => !steps[name]!.acls) ?? changeSteps[0];

  return function arrive({ c }, { user, restriction, warning }, { root, destination, forgottenUrl }) {
    const page = destination.startsWith(root) ? destination.slice(root.length).split(/[/?#]/)[0] : undefined;
    const isAmong = (names: string[]): boolean => names.some((name) => encodeURI(name) === page);
    const toChange = (name: string): string => withThen(root + encodeURI(name), destination);

    if (!restriction) {
      if (!warning || (isAmong(changeSteps) && !warning.isElsewhere)) return c.redirect(destination, 303);
      const changeUrl = warning.isElsewhere ? undefined : changeStep ? toChange(changeStep) : forgottenUrl;
      return views.passwordWarning(c, { user, warning, changeUrl, destination });
    }

    // Someone who may use only a few steps is led to them, in place of a page that would refuse them.
    const { refusal, isForPassword } = restriction;
    const links = restriction.steps
      .filter((name) => steps[name]?.initialStep)
      .map((name) => ({
        url: isForPassword ? toChange(name) : root + encodeURI(name),
        title: steps[name]?.labels?.title || name,
      }));
    // A portal's page may hold a step for ended accounts. It would only send the others back to sign in.
    const leadsOn = isAmong(restriction.steps) || (page === undefined && !isForPassword);
    if (leadsOn || links.length === 0) return c.redirect(destination, 303);
    if (isForPassword && links.length === 1) return c.redirect(links[0]!.url, 303);
    return views.restricted(c, { user, refusal, links });
  };
}
