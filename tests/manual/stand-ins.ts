// The names that an example uses and leaves to the reader.
import { acl, type Attrs, type Choice, type Step } from 'comptex';
import { preset } from 'comptex/model';

export { acl, actions, actions_pre, auth, converters, defineConfig, passwordSteps } from 'comptex';
export { preset };

export const attrs: Attrs = { givenName: preset.givenName, sn: preset.sn, mail: preset.mail };
const plain = (title: string): Step => ({ initialStep: true, labels: { title }, attrs });

export const exampleStep = plain('Example');
export const steps: Record<string, Step> = {
  guest: { ...plain('Guest account'), next: 'moderate' },
  moderate: { attrs, acls: [acl.ldapGroup('moderators')] },
  ...Object.fromEntries(
    ['visitor', 'forgotten-password', 'invite', 'profile', 'card'].map((name) => [name, plain(name)]),
  ),
};

export const [user, pass] = ['comptex', 'smtp-password'];
export const countries: Choice[] = [{ const: 'fr', title: 'France' }];
export const searchUnits = (): Choice[] => [{ const: 'law', title: 'Law' }];
export const findByLogin = (_login: string): Choice[] => [{ const: 'jdoe', title: 'Jo Doe' }];
export const searchByName = (name: string, _limit: number): Choice[] => findByLogin(name);
export const checkCode = (code: unknown) => (code === '1234' ? undefined : 'Unknown code.');

export const textMessages: string[] = [];
export const sendTextMessage = async (to: string, text: string) => textMessages.push(`${to}: ${text}`);
