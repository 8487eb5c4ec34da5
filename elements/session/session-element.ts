import { ContextEvent } from '@lit/context';
import { LitElement, type PropertyValues } from 'lit';
import { sessionContext, type Session } from './session.ts';
import type { WatchKey } from './watchers.ts';

/** A piece of a step. It has no root of its own, so labels, hints and errors can refer to inputs by id. */
export class SessionElement extends LitElement {
  session!: Session;
  #stops = new Map<WatchKey, () => void>();

  /** Renders again. */
  readonly refresh = (): void => this.requestUpdate();

  /** Renders again when this attr changes. It lasts until the next render. */
  watch(key: WatchKey): void {
    if (!this.#stops.has(key)) this.#stops.set(key, this.session.watchers.add(key, this.refresh));
  }

  override connectedCallback(): void {
    super.connectedCallback();
    // Rows get their session as a property: one context event for each would slow a long form down.
    if (!this.session)
      this.dispatchEvent(new ContextEvent(sessionContext, this, (session) => (this.session = session)));
    // Renders synchronously, so that all the fields exist when the step's own render ends.
    this.requestUpdate();
    this.performUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#stopWatching();
  }

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  protected override shouldUpdate(_changed: PropertyValues): boolean {
    this.#stopWatching();
    return this.isConnected;
  }

  #stopWatching(): void {
    for (const stop of this.#stops.values()) stop();
    this.#stops.clear();
  }
}
