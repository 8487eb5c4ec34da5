// Spread into `actions` and `actions_pre`. docs/links-and-passwords.md describes each.
import { namedHooks, namedMakers } from '../../hook-tags.ts';
import { checkPassword, setPassword } from './password.ts';
import { requireCode, requireLink } from './require.ts';
import { forgottenPassword, sendPasswordLink, sendValidationEmail } from './send.ts';
import { sendWelcome } from './welcome.ts';

export const proofActions = {
  ...namedMakers({ sendValidationEmail, sendPasswordLink, sendWelcome, forgottenPassword }),
  ...namedHooks({ requireCode, checkPassword, setPassword }),
};

export const proofPreActions = namedHooks({ requireLink }, { isPre: true });
