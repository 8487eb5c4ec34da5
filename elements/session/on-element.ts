import { noChange } from 'lit';
import { directive, Directive, type DirectiveResult, type ElementPart } from 'lit/directive.js';

type Callback = (element: Element) => void;

class OnElement extends Directive {
  render(_callback: Callback): unknown {
    return noChange;
  }

  override update({ element }: ElementPart, [callback]: [Callback]): unknown {
    callback(element);
    return noChange;
  }
}

/**
 * Calls back with the element at each render: `<input ${onElement(callback)}>`. Lit's `ref` would add two files to
 * load.
 */
export const onElement: (callback: Callback) => DirectiveResult = directive(OnElement);
