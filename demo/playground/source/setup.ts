// What an author edits: five texts, and the data that they stand for.
import type { Attrs, StepLabels, Translations, Values } from 'comptex/model';

/** The keys of a config that the element takes as attributes, when it has no backend. */
export interface Options {
  tabs_as_pages?: boolean;
  country?: string;
}

export interface Setup {
  attrs: Attrs;
  values: Values;
  labels: StepLabels;
  options: Options;
  translations: Translations;
}

export type Pane = keyof Setup;
export const panes: Pane[] = ['attrs', 'values', 'labels', 'options', 'translations'];

export type Sources = Record<Pane, string>;

/** Characters in one editor. */
export const MAX_SOURCE_LENGTH = 100_000;

export interface Span {
  from: number;
  to: number;
}

/** An error keeps the last good form on screen. A warning does not. */
export interface Remark {
  severity: 'error' | 'warning';
  message: string;
}

export interface PlacedRemark extends Remark {
  pane: Pane;
  path: string;
  part: 'key' | 'value';
}

export type Finding = Span & Remark;

export function byPane<T>(make: (pane: Pane) => T): Record<Pane, T> {
  return Object.fromEntries(panes.map((pane) => [pane, make(pane)])) as Record<Pane, T>;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export const NO_OPTIONS = `{
  // tabs_as_pages, or the site's country. Ctrl+Space lists them.
}`;

/** A link or a draft may have no text for the options. */
export function readSources(value: unknown): Sources | undefined {
  const given: Record<string, unknown> = { options: NO_OPTIONS, ...(isRecord(value) && value) };
  return panes.every((pane) => typeof given[pane] === 'string') ? byPane((pane) => given[pane] as string) : undefined;
}

export const sameSources = (a: Sources, b: Sources): boolean => panes.every((pane) => a[pane] === b[pane]);
