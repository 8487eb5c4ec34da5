import { ask_confirmation } from './ask-confirmation.ts';
import { namedMakers } from '../hook-tags.ts';
import { webhook } from './webhook.ts';

export type { ConfirmationOptions } from './ask-confirmation.ts';
export type { WebhookOptions } from './webhook.ts';

/** The hooks that act on the decision itself. */
export const decisionActions = namedMakers({ ask_confirmation, webhook });
