// The steps that every site with passwords needs, ready to spread into `steps`.
import { preset, type Attr } from '../../../elements/model/index.ts';
import { stepTexts } from '../../../elements/model/internal.ts';
import { chain } from '../../actions/chain.ts';
import { getShibUserLdapAttrs } from '../../actions/pre/identity.ts';
import { sendMail } from '../../actions/send-mail.ts';
import { namedMakers } from '../../hook-tags.ts';
import type { Step } from '../../step.ts';
import { proofActions, proofPreActions } from './hooks.ts';

const stepNames = ['activate', 'forgotten-password', 'reset-password', 'change-password'] as const;

export type PasswordStepName = (typeof stepNames)[number];

/** Under a step's name, keys that replace the step's own. Its `labels`, `attrs` and `translations` are merged. */
export interface PasswordStepsOptions
  extends Partial<Record<PasswordStepName, Step>>, Pick<Step, 'exclude_groups' | 'search_filter'> {
  /** Options of the new password's attr. The default is `{ minlength: 8 }`. */
  userPassword?: Attr;
}

// With the tags that the start and `comptex check` read.
const actions = { ...proofActions, ...namedMakers({ chain, sendMail }) };

/** The labels in one language. The English ones are what `translations` are looked up by. */
function wordsIn(lang: string, minlength: number) {
  const say = (key: string, value = ''): string => stepTexts[lang]![`passwords.${key}`]!.replace(/\{\w+\}/, value);
  const saved = `<b>${say('saved')}</b>`;
  return {
    newPassword: say('newPassword'),
    currentPassword: say('currentPassword'),
    length: say('length', String(minlength)),
    save: say('save'),
    saved:
      `${saved} <span v-if="resp.lockedOut">${say('stillLocked')}</span>` +
      `<span v-else>${say('canSignIn', '<b>{{ resp.login }}</b>')}</span>`,
    forgotten: say('forgotten'),
    forgottenInList: say('forgottenInList'),
    forgottenLead: say('forgottenLead'),
    login: say('login'),
    sendLink: say('sendLink'),
    linkSent: `<p><b>${say('checkMail')}</b> ${say('linkOnItsWay', '{{ v.login }}')}</p><p>${say('noMail')}</p>`,
    reset: say('reset'),
    activate: say('activate'),
    activateLead: say('activateLead'),
    activateButton: say('activateButton'),
    change: say('change'),
    changeInList: say('changeInList'),
    changed: `${saved} ${say('changed')}`,
  };
}

function translationsFor(minlength: number): Step['translations'] {
  const english = Object.values(wordsIn('en', minlength));
  const tables = Object.keys(stepTexts).map((lang) => {
    const pairs = Object.values(wordsIn(lang, minlength)).map((text, index) => [english[index], text]);
    return [lang, Object.fromEntries(pairs)];
  });
  return Object.fromEntries(tables.filter(([lang]) => lang !== 'en'));
}

function adjusted(step: Step, changes: Step = {}): Step {
  const translations = { ...step.translations };
  for (const [lang, table] of Object.entries(changes.translations ?? {})) {
    translations[lang] = { ...translations[lang], ...table };
  }
  const [labels, attrs] = [
    { ...step.labels, ...changes.labels },
    { ...step.attrs, ...changes.attrs },
  ];
  return { ...step, ...changes, labels, attrs, translations };
}

/** A first password from the link of `actions.sendWelcome`, a forgotten one, and a change by its owner. */
export function passwordSteps(options: PasswordStepsOptions = {}): Record<PasswordStepName, Step> {
  const known = [...stepNames, 'userPassword', 'exclude_groups', 'search_filter'];
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown) throw new TypeError(`passwordSteps has no option "${unknown}". Expected one of: ${known.join(', ')}.`);

  const { exclude_groups, search_filter } = options;
  const minlength = options.userPassword?.minlength ?? 8;
  const words = wordsIn('en', minlength);
  // Password managers save the new password under this login.
  const uid: Attr = { ...preset.uid, readOnly: true };
  const userPassword: Attr = {
    ...preset.userPassword,
    ...{ title: words.newPassword, description: words.length, minlength },
    ...options.userPassword,
  };
  const byLink: Step = {
    ...(exclude_groups && { exclude_groups }),
    ...(search_filter && { search_filter }),
    action_pre: proofPreActions.requireLink,
    attrs: { uid, userPassword },
  };
  const setAndTell = actions.chain([
    actions.setPassword,
    actions.sendMail('password_changed.html', { variables: { renew_step: 'forgotten-password', step_title: '' } }),
  ]);

  const steps: Record<PasswordStepName, Step> = {
    activate: {
      ...byLink,
      labels: {
        title: words.activate,
        title_in_list: '',
        description: words.activateLead,
        okButton: words.activateButton,
        accepted: words.saved,
      },
      action_post: actions.setPassword,
    },
    'forgotten-password': {
      labels: {
        title: words.forgotten,
        description_in_list: words.forgottenInList,
        description: words.forgottenLead,
        okButton: words.sendLink,
        accepted: words.linkSent,
      },
      attrs: { login: { ...preset.uid, title: words.login, maxlength: 254 } },
      action_post: actions.forgottenPassword('password_reset.html', { step: 'reset-password' }),
    },
    'reset-password': {
      ...byLink,
      labels: { title: words.reset, title_in_list: '', okButton: words.save, accepted: words.saved },
      action_post: setAndTell,
    },
    'change-password': {
      labels: {
        title: words.change,
        description_in_list: words.changeInList,
        okButton: words.save,
        accepted: words.changed,
      },
      action_pre: getShibUserLdapAttrs,
      attrs: { uid, currentPassword: { title: words.currentPassword, uiType: 'password' }, userPassword },
      action_post: actions.chain([actions.checkPassword, setAndTell]),
    },
  };
  const common: Step = { initialStep: true, translations: translationsFor(minlength) };
  for (const name of stepNames) steps[name] = adjusted({ ...common, ...steps[name] }, options[name]);
  return steps;
}
