// Times the calls to a service, whatever its methods.
import { isPlainObject } from '../../values.ts';

/** These run for as long as there is data, or end the service. */
const untimed = ['forEach', 'tidy', 'close'];

export function observed<Service extends object>(
  service: Service,
  onCall: (seconds: number, error?: unknown) => void,
): Service {
  const members = Object.entries(service).map(([name, member]: [string, unknown]) => {
    if (isPlainObject(member)) return [name, observed(member, onCall)];
    if (typeof member !== 'function' || untimed.includes(name)) return [name, member];
    function call(...given: unknown[]): unknown {
      const start = performance.now();
      const end = (error?: unknown): void => onCall((performance.now() - start) / 1000, error);
      const result: unknown = Reflect.apply(member as () => unknown, service, given);
      if (result instanceof Promise) result.then(() => end(), end);
      return result;
    }
    return [name, call];
  });
  return Object.fromEntries(members) as Service;
}
