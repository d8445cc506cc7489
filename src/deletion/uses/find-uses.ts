import type { Post } from '../../db/rows.js';
import { manyEach } from '../../store/loader.js';
import type { Scope } from '../../store/scope.js';
import type { Use, Uses } from './use.js';
import { writtenPaths } from './written-paths.js';

export interface UseSearch {
  /** The search for one attachment's uses stops at this many, so that its cost does not grow with the site. */
  limit?: number;
  /** Posts that are about to go, whose uses and whose comments' uses do not count. */
  without?: readonly number[];
}

const USE_LIMIT = 1000;

/** The uses of each attachment in turn, other than by itself. It does not ask who is looking. */
export async function findUses(
  scope: Scope,
  attachments: readonly Post[],
  { limit = USE_LIMIT, without = [] }: UseSearch = {},
): Promise<Uses[]> {
  if (attachments.length === 0) return [];
  const ids = attachments.map(({ id }) => id);
  const rows = await storedUses(scope, attachments, limit + 1, without);
  const stored = manyEach(ids, rows, (row) => row.attachmentId);
  const found: Uses[] = [];
  for (const [index, attachment] of attachments.entries()) {
    const own = stored[index] ?? [];
    const uses = merge([...own, ...(await declaredUses(scope, attachment))]);
    found.push({ uses: uses.slice(0, limit), complete: own.length <= limit && uses.length <= limit });
  }
  return found;
}

async function storedUses(
  scope: Scope,
  attachments: readonly Post[],
  limit: number,
  without: readonly number[],
): Promise<(Use & { attachmentId: number })[]> {
  const { sql } = scope;
  const ids = attachments.map(({ id }) => id);
  const paths = JSON.stringify(await writtenPaths(scope, ids));
  const counts = sql`
    not (r.holder_kind = 'post' and (r.holder_id = a.id or r.holder_id = any(${without}::bigint[])))
    and not (r.holder_kind = 'comment' and coalesce(
      (select post_id = a.id or post_id = any(${without}::bigint[]) from comments where id = r.holder_id), false))`;
  const use = sql`r.holder_kind, r.holder_id, r.holder_name, r.field, r.kind`;
  return sql<(Use & { attachmentId: number })[]>`
    with a (id, parent_id) as (select * from unnest(${ids}::bigint[], ${attachments.map((a) => a.parentId)}::bigint[]))
    select a.id as attachment_id, found.* from a, lateral (
      (select ${use}, r.certain from media_references r
       where r.target_id = a.id and r.kind <> 'ATTACHED' and ${counts} order by r.certain desc limit ${limit})
      union all
      (select ${use}, r.certain from media_references r
       where r.target_id = a.parent_id and r.kind = 'ATTACHED' and ${counts} order by r.certain desc limit ${limit})
      union all
      select 'post', id, '', 'parent', 'ATTACHED', false from posts
      where id = a.parent_id and id <> a.id and id <> all(${without}::bigint[])
      union all
      (select 'service', 0, service, reference, 'DECLARED', true from outside_uses
       where attachment_id = a.id order by service, reference limit ${limit})
    ) found
    union all
    select a.id, found.*
    from json_to_recordset(${paths}::text::json) as w ("attachmentId" bigint, family text, path text, certain boolean)
    join a on a.id = w."attachmentId", lateral (
      select ${use}, r.certain and w.certain from media_references r
      where r.family = w.family and r.path >= w.path and r.path <= w.path and ${counts} order by r.path limit ${limit}
    ) found`;
}

async function declaredUses(scope: Scope, attachment: Post): Promise<Use[]> {
  const declared = await scope.hooks.applyFilters(scope, 'media_uses', [], attachment);
  return declared.map(({ holder, field = '', certain = true }) => ({
    holderKind: 'plugin',
    holderId: 0,
    holderName: holder,
    field,
    kind: 'DECLARED',
    certain,
  }));
}

/** One use for each holder, field and kind, however many sizes it names, in an order that does not vary. */
function merge(uses: readonly Use[]): Use[] {
  const merged = new Map<string, Use>();
  for (const { holderKind, holderId, holderName, field, kind, certain } of uses) {
    const key = [holderKind, String(holderId).padStart(16, '0'), holderName, field, kind].join('\0');
    if (!merged.get(key)?.certain) merged.set(key, { holderKind, holderId, holderName, field, kind, certain });
  }
  return [...merged]
    .sort(([keyA, a], [keyB, b]) => Number(b.certain) - Number(a.certain) || (keyA < keyB ? -1 : 1))
    .map(([, use]) => use);
}
