// A proof is spent by the decision that it allowed, and by nothing else.
import { setTimeout as sleep } from 'node:timers/promises';
import { ServiceDownError } from '../../errors.ts';
import { noteEndedProof } from '../../workflow/sent-proofs.ts';
import type { Visit } from '../../workflow/visit.ts';
import { callOf, type ProofCall } from './call.ts';
import { endedLink } from './refusals.ts';

const mostFailures = 10;
/** Far more than it takes to find an account and to save its mail. */
const discreetMs = 500;

/** Runs a submit's decision. When that fails, the link or code that it took works again. */
export async function withProofs<T>(visit: Visit, decide: () => Promise<T>): Promise<T> {
  const call = callOf(visit.req);
  call.visit = visit;
  try {
    return await decide();
  } catch (error) {
    await putBack(call, error instanceof ServiceDownError || call.isFreeRefusal ? 0 : 1);
    throw error;
  } finally {
    if (call.discreetSince !== undefined) await sleep(Math.max(0, call.discreetSince + discreetMs - performance.now()));
  }
}

/** Only the submit that holds the claim spends the link, so a double click cannot use it up for nothing. */
export async function spendLink({ req }: Visit): Promise<void> {
  const call = callOf(req);
  const { link: name, records, taken } = call;
  if (!name) return;
  const proof = await records.take(name);
  if (!proof) throw await endedLink(call, name);
  taken.push({ name, proof });
}

/** It never throws: the caller must hear why the decision failed. */
async function putBack({ taken, records, site }: ProofCall, cost: number): Promise<void> {
  for (const { name, proof } of taken.splice(0)) {
    const failures = proof.failures + cost;
    if (failures >= mostFailures) {
      const [, step, id] = name;
      if (id)
        await noteEndedProof(site, id, step).catch((err: unknown) =>
          site.log.warn({ err }, 'The end of a link was not noted'),
        );
      continue;
    }
    await records.put(name, { ...proof, failures }).catch((err: unknown) => {
      site.log.warn({ err }, 'A link or code could not be put back after a refused submit, and is lost');
    });
  }
}
