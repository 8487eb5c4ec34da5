import { html } from 'hono/html';
import type { Html, View } from './frame.ts';

/** Those of university.ldif. */
const roles = {
  mia: ['moderator', 'modératrice'],
  sam: ['student', 'étudiant'],
  stella: ['staff', 'personnel'],
  theo: ['staff', 'personnel'],
  max: ['manager', 'gestionnaire'],
} as const;

export function accountsTable({ say }: View, logins: (keyof typeof roles)[]): Html {
  const row = (login: keyof typeof roles): Html =>
    html`<tr>
      <td><code>${login}</code> (${say<string>(roles[login][0], roles[login][1])})</td>
      <td><code>${login}-password</code></td>
    </tr>`;
  return html`<table>
    <thead>
      <tr>
        <th scope="col">${say('User', 'Identifiant')}</th>
        <th scope="col">${say('Password', 'Mot de passe')}</th>
      </tr>
    </thead>
    <tbody>
      ${logins.map(row)}
    </tbody>
  </table>`;
}
