// What the lifecycle promises for one request, with no store and no clock.
export interface Call {
  /** Tells calls apart. An approval writes it to the account. */
  number: number;
  action: 'submit' | 'approve' | 'reject';
  key?: string;
  /** Strikes just after that write was applied. A crash is a stall that never ends. */
  fault?: { after: 'claim' | 'account' | 'save'; kind: 'crash' | 'stall' | 'lostAnswer' };
}

export type Outcome = 200 | 404 | 409 | 503 | 'hangs';

const decisions = { submit: 'submitted', approve: 'accepted', reject: 'rejected' };

export class RequestModel {
  history: string[] = [];
  /** The number of the last call that wrote the account. */
  account?: number;
  #answeredKeys = new Set<string | undefined>();
  #holder?: Call;
  #isClaimLive = false;

  /** A repeat would wait for this first try. */
  isRunning({ key }: Call): boolean {
    return this.#isClaimLive && key !== undefined && this.#holder?.key === key;
  }

  claimsRunOut(): void {
    this.#isClaimLive = false;
  }

  call(call: Call): Outcome {
    if (this.#isAnswered(call)) return 200;
    if (call.action !== 'submit' && this.history.length === 0) return 404;
    if (this.history.length === 2 || this.#isClaimLive) return 409;
    [this.#holder, this.#isClaimLive] = [call, true];
    return this.#strike(call, 'claim') ?? this.#finish(call);
  }

  /** A stalled call goes on. */
  wake(call: Call): Outcome {
    if (call.fault?.after === 'save') return 200;
    if (this.#holder !== call) return this.#isAnswered(call) ? 200 : 409;
    return this.#finish({ ...call, fault: undefined });
  }

  #isAnswered({ key }: Call): boolean {
    return key !== undefined && this.#answeredKeys.has(key);
  }

  #finish(call: Call): Outcome {
    if (call.action === 'approve') {
      this.account = call.number;
      const struck = this.#strike(call, 'account');
      if (struck) return struck;
    }
    this.history.push(decisions[call.action]);
    this.#answeredKeys.add(call.key);
    this.#release();
    return this.#strike(call, 'save') ?? 200;
  }

  #strike({ fault }: Call, point: string): Outcome | undefined {
    if (fault?.after !== point) return undefined;
    if (fault.kind !== 'lostAnswer') return 'hangs';
    this.#release();
    return 503;
  }

  #release(): void {
    [this.#holder, this.#isClaimLive] = [undefined, false];
  }
}
