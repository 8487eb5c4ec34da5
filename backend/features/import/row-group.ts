// A row needs two writes that wait for the disk: its claim and its decision. A group takes its rows' claims together,
// and saves their decisions together. In between, the rows still run one after the other.
import type { Attempt } from '../../workflow/attempt.ts';
import { blankRequest, takeClaim, type Claim } from '../../workflow/claim.ts';
import type { Site } from '../../workflow/site.ts';

/**
 * A group ends after this long. With slow hooks, its first rows would otherwise stay unsaved, and its last ones
 * claimed.
 */
const longestMs = 250;

export interface RowGroup {
  readonly isOpen: boolean;
  /**
   * The attempt with its claim, once only. Undefined when someone else holds it.
   * `decided` is called when the row has nothing left to do but be saved, which waits for the group's end.
   */
  claimed(attempt: Attempt, decided: () => void): Attempt | undefined;
  /** Lets the decisions be saved, and gives back the other claims. It never throws. */
  end(): Promise<void>;
}

export async function openGroup(site: Site, stepName: string, attempts: Attempt[]): Promise<RowGroup> {
  const unused = await takeClaims(site, stepName, attempts);
  const failed: Claim[] = [];
  let ending: Promise<unknown> | undefined;
  let letSave: () => void;
  const maySave = new Promise<void>((resolve) => (letSave = resolve));
  const timer = setTimeout(end, longestMs);

  async function end(): Promise<void> {
    clearTimeout(timer);
    letSave();
    ending ??= Promise.all([...unused.values(), ...failed].map((claim) => claim.release()));
    unused.clear();
    await ending;
  }

  function claimed(attempt: Attempt, decided: () => void): Attempt | undefined {
    const claim = unused.get(attempt.key);
    if (!claim) return undefined;
    unused.delete(attempt.key);
    let isSettled = false;

    const commit: Claim['commit'] = async (decide) => {
      // Now, so that requests and mails are dated in the order of the rows.
      const request = decide(blankRequest(attempt.requestId, stepName));
      decided();
      await maySave;
      return claim.commit(() => request);
    };

    async function release(): Promise<void> {
      if (isSettled) return;
      isSettled = true;
      if (ending) await claim!.release();
      else failed.push(claim!);
    }

    return {
      ...attempt,
      claim: { isHeld: claim.isHeld, commit, release },
      // With the claim held, there is no earlier answer to look for. Release it here too: the submit may fail before
      // using it.
      once: (submit) =>
        submit().catch(async (error: unknown) => {
          await release();
          throw error;
        }),
    };
  }

  return {
    get isOpen() {
      return !ending;
    },
    claimed,
    end,
  };
}

async function takeClaims(site: Site, stepName: string, attempts: Attempt[]): Promise<Map<string, Claim>> {
  const claims = new Map<string, Claim>();
  const outcomes = await Promise.allSettled(
    attempts.map(async ({ requestId, key }) => {
      const claim = await takeClaim(site, blankRequest(requestId, stepName), key);
      if (claim) claims.set(key, claim);
    }),
  );
  const failure = outcomes.find((outcome) => outcome.status === 'rejected');
  if (!failure) return claims;
  for (const claim of claims.values()) void claim.release();
  throw failure.reason;
}
