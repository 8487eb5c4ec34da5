// The built-in languages, each under its primary tag.
export * as en from './en.ts';
export * as fr from './fr.ts';
export * as de from './de.ts';
export * as es from './es.ts';
