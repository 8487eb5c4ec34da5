// Gets events into the store. The directory and the store share no transaction, so each write to the directory is first
// announced in a request of its own. The decision's write then takes the events over, and the announcement is removed.
import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import { DirectoryError } from '../../directory/directory.ts';
import type { People } from '../../directory/people.ts';
import { outboxOnlyRequest } from '../../mail/queued-mail.ts';
import type { AuditEvent } from '../../store/audit.ts';
import { authorOf } from '../../workflow/decision.ts';
import type { Amendment, Extension } from '../../workflow/extension.ts';
import type { Site } from '../../workflow/site.ts';
import type { Visit } from '../../workflow/visit.ts';

/** What a write does, whoever asks for it. */
export type Fact = Pick<AuditEvent, 'account' | 'action' | 'attrs' | 'values' | 'group'>;
type Cause = Pick<AuditEvent, 'author' | 'request' | 'step' | 'hasAcls' | 'decisions'>;
type Services = Pick<Site, 'store' | 'log'>;

export interface Recorder {
  /** Makes the write, unless it cannot be announced. */
  attempt(services: Services, facts: Fact[], write: () => Promise<void>): Promise<void>;
  extension: Extension;
}

/** The events of one try at a decision, or of one write outside any. */
interface Trail {
  id: string;
  events: AuditEvent[];
  /** Of its request in the store, which is 0 while there is none. */
  revision: number;
  saving: Promise<unknown>;
  services?: Services;
  /** Its hooks have ended. What they have left running is recorded by itself. */
  isOver?: boolean;
}

const mostDecisions = 20;

const newTrail = (): Trail => ({ id: randomUUID(), events: [], revision: 0, saving: Promise.resolve() });

const confirmed = ({ outcome, ...event }: AuditEvent): AuditEvent => event;

function causeOf({ steps }: Site, visit: Visit, id: string): Cause {
  const { step, history } = visit;
  const author = authorOf(visit);
  const aclsAt = (name: string): Pick<Cause, 'hasAcls'> => (steps.get(name)?.acls ? { hasAcls: true } : {});
  const decisions = history
    .slice(-mostDecisions)
    .map(({ comment, changed, ...decision }) => ({ ...decision, ...aclsAt(decision.step) }));
  return {
    ...(author && { author }),
    request: id.slice(0, 8),
    step: step.name,
    ...aclsAt(step.name),
    ...(decisions.length > 0 && { decisions }),
  };
}

/** Writes the trail as it is by then. Without events, it removes its request. */
function save(trail: Trail): Promise<void> {
  async function write(): Promise<void> {
    const { id, events, revision, services } = trail;
    if (!services) return;
    if (events.length === 0) {
      if (revision > 0) await services.store.remove(id, revision);
      trail.revision = 0;
      return;
    }
    const request = { ...outboxOnlyRequest(id, []), revision: revision + 1, audit: events };
    if (await (revision > 0 ? services.store.replace(request) : services.store.insert(request))) {
      trail.revision = request.revision;
      return;
    }
    // A write that got no answer had been applied, or someone has erased the request.
    trail.revision = (await services.store.peek(id))?.revision ?? 0;
    return write();
  }
  const saved = trail.saving.then(write);
  trail.saving = saved.catch(() => {});
  return saved;
}

/** The write has its outcome by now, which a failure here must not hide. */
function settle(trail: Trail): Promise<void> {
  return save(trail).catch((err: unknown) =>
    trail.services?.log.warn({ err }, 'An audit event stays as it was announced'),
  );
}

// For all configs: Node 20 never lets go of an `AsyncLocalStorage`, and each reload would add two.
const trails = new AsyncLocalStorage<{ trail: Trail; cause: Cause }>();
/** Set within work that is recorded as a whole. */
const isMuted = new AsyncLocalStorage<true>();

export function createRecorder(): Recorder {
  let lastTime = 0;

  function toEvent(fact: Fact, cause: Cause): AuditEvent {
    // Two events of one millisecond keep their order.
    const now = Date.now();
    lastTime = now > lastTime || now < lastTime - 1000 ? now : lastTime + 1;
    return {
      id: randomUUID().slice(-12),
      when: new Date(lastTime).toISOString(),
      ...fact,
      ...cause,
      outcome: 'unknown',
    };
  }

  async function attempt(services: Services, facts: Fact[], write: () => Promise<void>): Promise<void> {
    if (facts.length === 0 || isMuted.getStore()) return write();
    const decision = trails.getStore();
    const cause = decision?.cause ?? {};
    const trail = decision && !decision.trail.isOver ? decision.trail : newTrail();
    const events = facts.map((fact) => toEvent(fact, cause));
    const withdraw = (): void => void (trail.events = trail.events.filter((event) => !events.includes(event)));
    trail.services = services;
    trail.events.push(...events);
    await save(trail).catch((error: unknown) => (withdraw(), Promise.reject(error)));

    try {
      await write();
      for (const event of events) event.outcome = trail === decision?.trail && !trail.isOver ? 'unsaved' : undefined;
    } catch (error) {
      // Anything else, such as a lost connection, leaves the outcome unknown.
      if (error instanceof DirectoryError) withdraw();
      throw error;
    } finally {
      if (trail !== decision?.trail || trail.isOver) await settle(trail);
    }
  }

  /** A try that was cut short has made the account, and this one only completes it. It is the one that approves it. */
  function claimingCreation(site: Site, people: People): People {
    return {
      ...people,
      async create(...given) {
        const person = await people.create(...given);
        const decision = trails.getStore();
        const isCreation = (event: AuditEvent): boolean => event.action === 'created' && event.account === person.id;
        if (!decision || decision.trail.events.some(isCreation)) return person;
        const { cause } = decision;
        const earlier = await site.store.listAudit({ account: person.id, limit: 100 });
        if (earlier.some(({ event }) => isCreation(event) && !event.outcome && event.request === cause.request))
          return person;
        const event = toEvent({ account: person.id, action: 'created', attrs: Object.keys(person.v).sort() }, cause);
        decision.trail.services = site;
        decision.trail.events.push({ ...event, outcome: 'unsaved' });
        return person;
      },
    };
  }

  const extension: Extension = {
    hookPeople: (site, _caller, people) => claimingCreation(site, people),
    aroundAccountEvent: (site, fact, work) => attempt(site, [fact], () => isMuted.run(true, work)),

    async aroundSave(site, visit, id, decide) {
      const trail = newTrail();
      const isKnown = ({ outcome }: AuditEvent): boolean => outcome === 'unsaved';
      let taken: AuditEvent[] = [];
      function takeOver(): Amendment | undefined {
        trail.isOver = true;
        taken = trail.events.filter(isKnown);
        if (taken.length === 0) return undefined;
        return (decided) => ({ ...decided, audit: [...(decided.audit ?? []), ...taken.map(confirmed)] });
      }
      try {
        const result = await trails.run({ trail, cause: causeOf(site, visit, id) }, () => decide(takeOver));
        trail.events = trail.events.filter((event) => !taken.includes(event));
        return result;
      } finally {
        trail.isOver = true;
        await settle(trail);
      }
    },
  };

  return { attempt, extension };
}
