// A proof confirms the address that it went to, and nothing else that was typed with it.
import type { Values } from '../../../elements/model/index.ts';
import type { HookRequest } from '../../step.ts';
import { callOf } from './call.ts';

/** The addresses that the caller has shown they read, by a link or a code that this call has accepted. */
export function provedRecipients(req: HookRequest): string[] {
  return callOf(req).accepted.flatMap(({ to, account }) => to ?? account?.address ?? []);
}

/** A link to an initial step starts a new request with these values, which are then still typed. */
export function passTypedToLinks(req: HookRequest, typed: Values): void {
  callOf(req).typed = typed;
}

/** The attrs that were typed in the request which sent this call's link. */
export function typedBeforeLink(req: HookRequest): string[] {
  return callOf(req).accepted.flatMap(({ typed = [] }) => typed);
}
