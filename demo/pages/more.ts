import { html } from 'hono/html';
import { accountsTable } from './accounts.ts';
import { frame, type Html } from './frame.ts';

export function morePage(backendUrl: string): Html {
  return frame(
    '/more',
    html`<div class="columns">
      <div>
        <h1>Your account</h1>
        <script type="module" src="${backendUrl}/elements/comptex.js"></script>
        <comptex-catalog context="guests"></comptex-catalog>
        <h2>Already with us?</h2>
        <p><a href="${backendUrl}/steps">Sign in to see your forms and the requests that wait for you.</a></p>
      </div>
      <aside aria-labelledby="guide">
        <div class="guide-title" id="guide">More to try</div>
        <ul>
          <li>
            Ask for a visitor account with Stella as sponsor, and follow each link in the
            <a href="/mailbox">mailbox</a>.
          </li>
          <li>Register as a visiting researcher: a long form, in pages.</li>
          <li>As <code>stella</code>, invite a guest.</li>
          <li>As <code>mia</code>, open the inbox and return a request for correction.</li>
          <li>As <code>max</code>, import a CSV file, or extend an account.</li>
          <li>As <code>sam</code>, add a photo to your profile, or forget your password.</li>
        </ul>
        ${accountsTable(['mia', 'stella', 'max', 'sam'])}
        <p>Each workflow is one file of <code>demo/workflows</code>.</p>
      </aside>
    </div>`,
  );
}
