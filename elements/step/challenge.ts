// Loads for a step with `challenge`. It solves the backend's proof of work while the person fills the form in.
// WebCrypto derives keys off the main thread, so no Worker is needed: a page on another origin could not start ours,
// and a strict content policy would refuse it.
import { solveChallenge, type Challenge, type Solution } from 'altcha-lib';
import { deriveKey } from 'altcha-lib/algorithms/web/pbkdf2';
import type { Texts } from '../model/texts.ts';
import { ApiError, type Call } from '../session/api.ts';
import type { FormSetup } from '../session/form-setup.ts';
import type { Session } from '../session/session.ts';

/** A challenge lasts 30 minutes, which leaves time for a slow upload. Counted here, as this device's clock may be wrong. */
const FRESH_MS = 20 * 60_000;
const GIVE_UP_MS = 3 * 60_000;
/** How many tries run in parallel. One at a time, most of the time would go to waiting for a busy main thread. */
const LANES = 32;

/** Null when it takes too long. */
function search(challenge: Challenge): Promise<Solution | null> {
  const controller = new AbortController();
  const options = { challenge, deriveKey, controller, counterStep: LANES, timeout: GIVE_UP_MS };
  const lanes = Array.from({ length: LANES }, (_, counterStart) => solveChallenge({ ...options, counterStart }));
  return Promise.race(lanes).finally(() => controller.abort());
}

interface Solving {
  startedAt: number;
  /** The header's value. */
  solution: Promise<string>;
  state?: 'solved' | 'failed';
}

/** Gives each submit of a form its solution. */
export class ChallengeSolver {
  readonly #backend: NonNullable<FormSetup['backend']>;
  readonly #texts: Texts;
  #solving?: Solving;

  /** Throws where no solution can be made, so that nobody fills in a form that cannot be sent. */
  constructor({ backend, context }: FormSetup) {
    this.#backend = backend!;
    this.#texts = context.texts;
    if (!crypto.subtle) throw this.#failure('needsHttps');
  }

  /** Called at each edit, and not when the form opens: a page that is only read costs its reader nothing. */
  prepare(): Solving {
    if (this.#solving && Date.now() - this.#solving.startedAt < FRESH_MS) return this.#solving;
    const solving: Solving = { startedAt: Date.now(), solution: this.#solve() };
    // A failure is told only if it happens again when the form is sent.
    solving.solution.then(
      () => (solving.state = 'solved'),
      () => (solving.state = 'failed'),
    );
    return (this.#solving = solving);
  }

  async send<Answer>(session: Session, call: Call, send: (call: Call) => Promise<Answer>): Promise<Answer> {
    const sendOnce = async (): Promise<Answer> =>
      send({ ...call, headers: { ...call.headers, 'Comptex-Challenge': await this.#take(session) } });
    try {
      return await sendOnce().catch((error: unknown) => {
        // It may have expired while the device slept.
        if (error instanceof ApiError && error.answer?.code === 'challengeNeeded') return sendOnce();
        throw error;
      });
    } catch (error) {
      // The next one is solved while the person reads what went wrong.
      this.prepare();
      throw error;
    }
  }

  /** A solution can be used only once, even if the submit fails. */
  async #take(session: Session): Promise<string> {
    if (this.#solving?.state === 'failed') this.#solving = undefined;
    const { solution, state } = this.prepare();
    if (!state) this.#tell(session, this.#texts.message('solving'));
    try {
      return await solution;
    } finally {
      this.#solving = undefined;
      if (!state) this.#tell(session, undefined);
    }
  }

  #tell(session: Session, waitingFor: string | undefined): void {
    session.waitingFor = waitingFor;
    session.host.draw?.();
    session.host.announce(waitingFor ?? this.#texts.message('sending'));
  }

  async #solve(): Promise<string> {
    const { api, target } = this.#backend;
    const challenge = await api.call<Challenge>(['challenge', target.step]).catch((error: unknown) => {
      // The step has lost its challenge since the form was opened.
      if (!(error instanceof ApiError && error.answer?.code === 'noChallenge')) throw error;
    });
    if (!challenge) return '';
    const solution = await search(challenge).catch(console.error);
    if (!solution) throw this.#failure('unsolved');
    return btoa(JSON.stringify({ challenge, solution }));
  }

  #failure(code: string): ApiError {
    return new ApiError(0, { error: this.#texts.message(code), code });
  }
}
