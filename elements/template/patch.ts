// Brings a label up to date without rebuilding it, so that focus, selection, open details and loaded images stay.

const origin = Symbol('origin');

interface Identified extends Element {
  /** Where in its template the element comes from, and whether the template last wanted it open. */
  [origin]?: { place: string; open: boolean };
}

/** Lets `patchChildren` find the element again when its siblings come and go. */
export function identify(element: Identified, place: string): void {
  element[origin] = { place, open: element.hasAttribute('open') };
}

/** Makes the children of `parent` the same as those of `fragment`, which is used up. */
export function patchChildren(parent: Element | DocumentFragment, fragment: DocumentFragment): void {
  const focused = (parent.getRootNode() as Partial<DocumentOrShadowRoot>).activeElement;
  patchList(parent, fragment);
  // An element that moves, in a reordered list, loses focus.
  if (focused instanceof HTMLElement && parent.contains(focused) && !focused.matches(':focus')) {
    focused.focus({ preventScroll: true });
  }
}

function identityOf(element: Identified): string {
  return `${element.nodeName} ${element[origin]?.place ?? ''}`;
}

/** Pairs each wanted element with a present one, and removes the present ones that are left over. */
function pairElements(parent: ParentNode, wanted: ParentNode): Map<Node, Element> {
  const unpaired = new Map<string, Element[]>();
  for (const element of [...parent.children].reverse()) {
    const identity = identityOf(element);
    if (!unpaired.get(identity)?.push(element)) unpaired.set(identity, [element]);
  }
  const pairs = new Map<Node, Element>();
  for (const element of wanted.children) {
    const present = unpaired.get(identityOf(element))?.pop();
    if (present) pairs.set(element, present);
  }
  for (const element of [...unpaired.values()].flat()) element.remove();
  return pairs;
}

function patchList(parent: ParentNode, wanted: ParentNode): void {
  const pairs = pairElements(parent, wanted);
  let cursor = parent.firstChild;
  const removeAtCursor = () => {
    const stale = cursor!;
    cursor = stale.nextSibling;
    stale.remove();
  };

  for (const node of [...wanted.childNodes]) {
    const present = pairs.get(node);
    if (present) {
      while (cursor && !(cursor instanceof Element)) removeAtCursor();
      if (present === cursor) cursor = cursor.nextSibling;
      else parent.insertBefore(present, cursor);
      patchElement(present, node as Element);
    } else if (node instanceof Text && cursor instanceof Text) {
      if (cursor.data !== node.data) cursor.data = node.data;
      cursor = cursor.nextSibling;
    } else {
      parent.insertBefore(node, cursor);
    }
  }
  while (cursor) removeAtCursor();
}

function patchElement(present: Identified, wanted: Identified): void {
  // A <details> stays as the person left it, until the template's own `open` changes.
  if (present.localName === 'details' && present[origin]?.open === wanted[origin]?.open) {
    wanted.toggleAttribute('open', present.hasAttribute('open'));
  }
  present[origin] = wanted[origin];
  copyAttributes(wanted, present);
  patchList(present, wanted);
}

/** Writes only what differs. */
export function copyAttributes(source: Element, target: Element): void {
  for (const name of target.getAttributeNames()) {
    if (!source.hasAttribute(name)) target.removeAttribute(name);
  }
  for (const { namespaceURI, name, value } of source.attributes) {
    if (target.getAttribute(name) === value) continue;
    // A content policy blocks the attribute, but not the CSSOM.
    if (name === 'style') (target as HTMLElement).style.cssText = value;
    else if (namespaceURI) target.setAttributeNS(namespaceURI, name, value);
    else target.setAttribute(name, value);
  }
}
