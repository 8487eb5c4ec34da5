// A hook between `genLogin` and `createCompte` may build on the login, as for a home directory. If another request takes
// that login first, `createCompte` must not just pick the next one: the chain goes back to `genLogin`.
import type { Sv } from '../step.ts';

/** Each retry means that another account took the login first, so this is far more than a rush needs. */
export const mostLoginTries = 50;

const goesBack = Symbol('goesBackToGenLogin');

export class LostLoginError extends Error {
  override readonly name = 'LostLoginError';
}

/** For the hooks of a chain that catches `LostLoginError`. */
export const goingBack = (sv: Sv): Sv => Object.assign({ [goesBack]: true }, sv);

export const mayGoBack = (sv: Sv): boolean => goesBack in sv;
