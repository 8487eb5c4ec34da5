import type { StepLabels } from '../../../model/attr.ts';

export type BulkAction = 'approve' | 'reject';

export const ACTIONS: BulkAction[] = ['approve', 'reject'];

/** Bulk does only what the step's own page has a button for. Without an `okButton`, only its form can tell. */
export function offers({ okButton, cancelButton }: StepLabels, action: BulkAction): boolean {
  return action === 'approve' ? okButton !== '' : Boolean(cancelButton);
}
