import { css } from 'lit';
import { moderationStyles } from '../../step/moderation-styles.ts';
import { deskStyles } from '../desk-styles.ts';
import { bulkStyles } from './bulk/styles.ts';

const ownStyles = css`
  .cx-needless:not(:focus-within) {
    display: none;
  }
  .cx-unseen {
    visibility: hidden;
  }
  [data-gone] .cx-name {
    color: var(--cx-muted);
    text-decoration: line-through;
  }
  [data-gone] .cx-tick input {
    opacity: 0.4;
  }
  .cx-outcome {
    font-weight: 600;
    color: var(--cx-muted);
  }
  .cx-outcome:is([data-outcome='accepted'], [data-outcome='done']) {
    color: var(--cx-success);
  }
  .cx-outcome:is([data-outcome='returned'], [data-outcome='waiting'], [data-outcome='unknown']) {
    color: var(--cx-warning);
  }
  .cx-outcome:is([data-outcome='rejected'], [data-outcome='failed']) {
    color: var(--cx-error);
  }
  .cx-step-group + .cx-step-group {
    margin-top: calc(var(--cx-gap) + 0.5em);
  }
  .cx-row-head time {
    font-size: 0.875em;
  }
  .cx-remark {
    margin-top: 0.25em;
    overflow-wrap: anywhere;
  }
`;

export const inboxStyles = [deskStyles, ownStyles, bulkStyles, moderationStyles];
