import { directoryNote, directoryValue } from '../fields/directory-value.ts';
import { password } from '../fields/password.ts';
import { radio } from '../fields/radio.ts';
import { readOnlyValue } from '../fields/read-only.ts';
import { addMissingTypes } from '../fields/registry.ts';
import { searchedChoices } from '../fields/searched-choices.ts';
import { textarea } from '../fields/textarea.ts';
import { tips } from '../fields/tips.ts';
import { todayButton } from '../fields/today-button.ts';
import type { Catalog } from '../model/texts.ts';
import { choicesOf } from '../session/choice-source.ts';
import { extraStyles } from './extra-styles.ts';
import { extras } from './extras.ts';
import { stepMessages } from './messages.ts';
import { TabsElement } from './tabs-element.ts';

const messages: Catalog = {
  today: ['Today', 'Aujourd’hui'],
  help: ['Help', 'Aide'],
  warning: ['Warning', 'Attention'],
  tabHasErrors: ['has errors', 'contient des erreurs'],
  nextTab: ['Next: {title}', 'Suite : {title}'],
  inDirectory: ['Now in the directory:', 'Actuellement dans l’annuaire :'],
  noValue: ['no value', 'aucune valeur'],
  choicesFailed: ['The options could not be loaded.', 'Les options n’ont pas pu être chargées.'],
  showPassword: ['Show', 'Afficher'],
  hidePassword: ['Hide', 'Masquer'],
};

const all = {
  choicesOf,
  directoryNote,
  directoryValue,
  readOnlyValue,
  searchedChoices,
  styles: extraStyles,
  tips,
  todayButton,
};

export type Extras = typeof all;

export function installExtras(): void {
  if (customElements.get('comptex-tabs')) return;
  Object.assign(extras, all);
  Object.assign(stepMessages, messages);
  addMissingTypes({ password, radio, textarea });
  customElements.define('comptex-tabs', TabsElement);
}
