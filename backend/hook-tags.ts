// A ready-made hook is a function with tags. Start-up, sign-in and `comptex check` read them without running the hook.

export interface Origin {
  /** Its key in `actions` or `actions_pre`. */
  name: string;
  /** What the author gave to make it. Other hooks may be among them, as for `chain`. */
  args: unknown[];
  /** It is one of `actions_pre`, which has a `chain` and an `addAttrs` of its own. */
  isPre: boolean;
}

export interface HookTags {
  origin?: Origin;
  /** The templates that it mails, so that a wrong one stops the start, not an approval. */
  mailTemplates?: string[];
  /** It may answer `needsNext`, so that a step with no `next` stops the start, not a request. */
  mayNeedNext?: boolean;
  /** The function that is read in its place. */
  like?: AnyFunction;
}

/** The keys of a step that take one of `actions`. */
export const actionKeys = ['action_post', 'action_pre_before_save', 'action_rejected'] as const;

type AnyFunction = (...args: never[]) => unknown;

function ownTagsOf(hook: unknown): HookTags {
  return (typeof hook === 'function' && (hook as { hookTags?: HookTags }).hookTags) || {};
}

/** The function that says what this one does: itself, unless it `actsLike` another. */
export function modelOf(hook: unknown): unknown {
  const { like } = ownTagsOf(hook);
  return like ? modelOf(like) : hook;
}

const tagsOf = (hook: unknown): HookTags => ownTagsOf(modelOf(hook));

export function tagged<Hook extends AnyFunction>(hook: Hook, tags: HookTags): Hook {
  return Object.assign(hook, { hookTags: { ...ownTagsOf(hook), ...tags } });
}

/**
 * Says that `hook` does what `model` does, as a wrapper does. The start and `comptex check` then read `model`, with its
 * writes, guards and mail templates. They never call it.
 */
export function actsLike<Hook extends AnyFunction>(hook: Hook, model: AnyFunction): Hook {
  if (typeof hook !== 'function' || typeof model !== 'function' || modelOf(model) === hook) {
    throw new TypeError('actsLike expects a function, then another that says what it does.');
  }
  return tagged(hook, { like: model });
}

/** Tags each hook with its name. */
export function namedHooks<Hooks extends Record<string, AnyFunction>>(hooks: Hooks, { isPre = false } = {}): Hooks {
  for (const [name, hook] of Object.entries(hooks)) tagged(hook, { origin: { name, args: [], isPre } });
  return hooks;
}

/** For functions that make a hook: tags what each one makes with its name and its arguments. */
export function namedMakers<Makers extends Record<string, (...args: never[]) => AnyFunction>>(
  makers: Makers,
  { isPre = false } = {},
): Makers {
  const named = Object.entries(makers).map(([name, make]) => [
    name,
    (...args: never[]) => tagged(make(...args), { origin: { name, args, isPre } }),
  ]);
  return Object.fromEntries(named) as Makers;
}

/** Undefined for a function of the site's own. */
export function originOf(hook: unknown): Origin | undefined {
  return tagsOf(hook).origin;
}

/** The tags of a hook and of the hooks that it was made from, at any depth. A function of the site's own hides its parts. */
export function tagsWithin(hook: unknown): HookTags[] {
  const tags = tagsOf(hook);
  return [tags, ...(tags.origin?.args.flat() ?? []).flatMap(tagsWithin)];
}

export function templatesOf(hook: unknown): string[] {
  return tagsWithin(hook).flatMap(({ mailTemplates = [] }) => mailTemplates);
}

export function mayNeedNext(hook: unknown): boolean {
  return tagsWithin(hook).some((tags) => tags.mayNeedNext);
}
