// The values that a trace must keep, for the ACLs to tell later whose request it was.
import type { Values } from '../../../elements/model/index.ts';
import { pendingFilter } from '../../acl/access.ts';
import { everyAclOf, type Acl, type User } from '../../step.ts';
import { conditionsIn } from '../../store/parts-filter.ts';
import { holdsPlaceholder } from '../../store/placeholder.ts';
import type { Trace } from '../../store/store.ts';
import { only, secretsIn } from '../../values.ts';
import type { Site, SiteStep } from '../../workflow/site.ts';

/** In characters of JSON. Codes are far shorter. */
const longestKept = 1000;

export async function scopeOf(
  site: Site,
  steps: SiteStep[],
  v: Values,
  decider?: User,
): Promise<Pick<Trace, 'v' | 'known'>> {
  const acls = [...new Set(steps.flatMap(everyAclOf))];
  const read = await Promise.all(acls.map((acl) => acl.scopedBy ?? attrsReadBy(site, acl, v, decider)));
  const secrets = steps.flatMap(({ attrs }) => secretsIn(attrs));
  const known = [...new Set(read.flat())].filter((name) => !secrets.includes(name) && mayBeKept(v[name]));
  return { v: structuredClone(only(v, known)), known };
}

function mayBeKept(value: unknown): boolean {
  if (holdsPlaceholder(value) || (typeof value === 'string' && value.length > longestKept)) return false;
  const json = JSON.stringify(value) ?? '';
  return json.length <= longestKept && !/"(data:|\/9j\/)/.test(json);
}

/** For a site's own ACL that has no `scopedBy`: what it looks at to find the moderators, and for the one who decides. */
async function attrsReadBy(
  { people, aclPeople = people, log }: Site,
  acl: Acl,
  v: Values,
  decider?: User,
): Promise<string[]> {
  const names: string[] = [];
  let isCopied = false;
  const watched = new Proxy(v, {
    get: (target, name) => (typeof name === 'string' && !isCopied && names.push(name), Reflect.get(target, name)),
    // A copy reads every value, which says nothing of those that count.
    ownKeys: (target) => ((isCopied = true), Reflect.ownKeys(target)),
  });
  try {
    const filter = await pendingFilter([acl], decider, aclPeople);
    if (typeof filter === 'object') names.push(...(conditionsIn(filter)?.keys() ?? []));
    await acl.v_to_moderators_ldap_filter(watched, aclPeople);
  } catch (err) {
    log.warn({ err }, 'An ACL failed, so some of its moderators will not find this request among the decided ones');
  }
  return names;
}
