import type { Values } from './attr.ts';

/** `base` with other values over it. Nothing is copied: a form notes which values are read, and only those. */
export function overlay(base: Values, over: Map<string, () => unknown>): Values {
  const read = (name: string | symbol): unknown => (over.get(name as string) ?? (() => base[name as string]))();
  return new Proxy<Values>(
    {},
    {
      get: (_, name) => read(name),
      has: (_, name) => read(name) !== undefined,
      ownKeys: () => [...new Set([...Object.keys(base), ...over.keys()])],
      getOwnPropertyDescriptor(_, name): PropertyDescriptor | undefined {
        const value = read(name);
        return value === undefined ? undefined : { value, enumerable: true, configurable: true };
      },
    },
  );
}
