// The two XML documents of the CAS protocol.
import { XMLParser } from 'fast-xml-parser';
import type { Attributes } from '../users.ts';

export type Validation = { user: string; attributes: Attributes } | { failure: string };

/** An element: its children by name, its text under `#text`, and its XML attributes under `@name`. */
type XmlElement = Record<string, unknown>;

function parse(xml: string): XmlElement | undefined {
  // CAS has no use for a DOCTYPE, and its entities are the way to exhaust a parser.
  if (/<!DOCTYPE/i.test(xml)) return undefined;
  const parser = new XMLParser({
    removeNSPrefix: true,
    ignoreAttributes: false,
    attributeNamePrefix: '@',
    alwaysCreateTextNode: true,
    // A login such as 00123 stays text.
    parseTagValue: false,
    // Needed for character references such as &#233;.
    htmlEntities: true,
  });
  try {
    return parser.parse(xml, true);
  } catch {
    return undefined;
  }
}

function children(parent: XmlElement | undefined, name: string): XmlElement[] {
  return [parent?.[name]].flat().filter((child): child is XmlElement => typeof child === 'object' && child !== null);
}

function only(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  const found = children(parent, name);
  return found.length === 1 ? found[0] : undefined;
}

/** Empty for an element that holds others: the parser would join the pieces of text around them. */
function textOf(element: XmlElement = {}): string {
  return Object.keys(element).every((key) => /^[#@]/.test(key)) ? String(element['#text'] ?? '') : '';
}

/** Servers give `<attributes><mail>`, or `<attribute name value>`, or both. */
function readAttributes(success: XmlElement): Attributes {
  const found = new Map<string, Set<string>>();
  function add(name: unknown, value: unknown): void {
    if (typeof name !== 'string' || typeof value !== 'string' || !value) return;
    found.set(name, (found.get(name) ?? new Set<string>()).add(value));
  }
  const block = only(success, 'attributes');
  for (const name of Object.keys(block ?? {})) for (const child of children(block, name)) add(name, textOf(child));
  for (const pair of [...children(success, 'attribute'), ...children(block, 'attribute')])
    add(pair['@name'], pair['@value']);
  return Object.fromEntries([...found].map(([name, values]) => [name, [...values]]));
}

/** Undefined for anything but one clear yes or no. */
export function readValidation(xml: string): Validation | undefined {
  const response = only(parse(xml), 'serviceResponse');
  const [failure] = children(response, 'authenticationFailure');
  if (failure) return { failure: String(failure['@code'] ?? 'no code').slice(0, 40) };
  const success = only(response, 'authenticationSuccess');
  const user = textOf(only(success, 'user'));
  return success && user ? { user, attributes: readAttributes(success) } : undefined;
}

/** The ticket whose session a single logout request ends. */
export function readSessionIndex(xml: string): string | undefined {
  return textOf(only(only(parse(xml), 'LogoutRequest'), 'SessionIndex')) || undefined;
}
