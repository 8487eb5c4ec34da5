import { html } from 'hono/html';
import type { Html, View } from './frame.ts';

/** Those of university.ldif. */
const roles = {
  mia: ['Moderator', 'Modératrice'],
  sam: ['Student', 'Étudiant'],
  stella: ['Staff', 'Personnel'],
  max: ['Manager', 'Gestionnaire'],
} as const;

export function accountsTable({ say }: View, logins: (keyof typeof roles)[]): Html {
  const row = (login: keyof typeof roles): Html =>
    html`<tr>
      <td><code>${login}</code></td>
      <td><code>${login}-password</code></td>
      <td>${say<string>(roles[login][0], roles[login][1])}</td>
    </tr>`;
  return html`<table>
    <thead>
      <tr>
        <th scope="col">${say('User', 'Identifiant')}</th>
        <th scope="col">${say('Password', 'Mot de passe')}</th>
        <th scope="col">${say('Role', 'Rôle')}</th>
      </tr>
    </thead>
    <tbody>
      ${logins.map(row)}
    </tbody>
  </table>`;
}
