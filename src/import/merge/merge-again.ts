import type { Sql } from '../../db/connect.js';
import { removeMediaThroughUndo } from '../../deletion/remove-media.js';
import { PressgateError } from '../../errors.js';
import type { Run } from '../source.js';
import { refreshDerived } from './derive.js';
import { goingMedia, keepUsedMedia, type KeptAttachment } from './keep-used-media.js';
import { insertSql, lockContent, PART_TABLES } from './parts.js';
import { findTouched, makePlan, type MergeOptions } from './plan.js';
import { warnOfLosses } from './warn-of-losses.js';

export interface Tally {
  added: number;
  updated: number;
  removed: number;
  /** Gone from the source, and still here. */
  leftOver: number;
}

/** Something that was edited here, and that the source has otherwise. */
export interface LocalEdit {
  readonly kind: string;
  /** An ID, or the name of an option or a file. */
  readonly id: number | string;
  /** `fields`, `terms` or `meta:<key>`. */
  readonly parts: readonly string[];
  readonly outcome: 'kept' | 'overwritten';
}

export interface Merged {
  /** By kind. Absent after a first import. */
  readonly changes?: Record<string, Tally>;
  readonly localEdits: LocalEdit[];
  /** Absent after a first import. */
  readonly keptMedia?: KeptAttachment[];
}

const LARGE_SHARE = 0.2;
const ALWAYS_SMALL = 10;

/** Applies what changed in the source since the last import. */
export async function mergeAgain(run: Run, options: MergeOptions): Promise<Merged> {
  const { sql } = run.tx;
  run.progress('Comparing');
  await findTouched(sql, options);
  await lockContent(sql);
  await makePlan(sql, options);
  const keptMedia = await keepUsedMedia(run.tx);
  if (!options.allowLargeRemoval) await refuseLargeRemoval(sql);

  run.progress('Storing');
  await refreshDerived(run, async () => {
    for (const ids of await goingMedia(run.tx))
      await removeMediaThroughUndo(run.tx, ids, { reason: 'The source site no longer has it.' });
    for (const part of PART_TABLES) {
      const taken = `exists (
        select from plan where action = 'take' and plan.kind = '${part.kind}' and plan.id = ${part.id} and plan.part = ${part.part})`;
      await sql.unsafe(`delete from ${part.table} r where ${taken}`);
      await sql.unsafe(insertSql(part, taken));
    }
  });
  if (options.mirror) await warnOfLosses(run);
  const settled = sql`plan.action in ('same', 'take') and plan.source is distinct from plan.base`;
  await sql`delete from imported_parts b using plan where (b.kind, b.id, b.part) = (plan.kind, plan.id, plan.part) and ${settled}`;
  await sql`insert into imported_parts select kind, id, part, source from plan where source is not null and ${settled}`;
  return { changes: await tally(sql, options), localEdits: await listLocalEdits(sql), keptMedia };
}

/** A dump that lost a table, or an export of only one category, looks just like a site that deleted most things. */
async function refuseLargeRemoval(sql: Sql): Promise<void> {
  const group = sql`case when kind in ('option', 'attribute') or part = '' then kind || 's'
    when part = 'terms' then 'posts'' lists of terms' else kind || ' meta keys' end`;
  // WordPress clears these out by itself, many at a time.
  const routine = sql`
    exists (select from posts p where plan.kind = 'post' and p.id = plan.id and (p.type = 'revision' or p.status in ('auto-draft', 'trash')))
    or exists (select from comments c where plan.kind = 'comment' and c.id = plan.id and c.approved in ('spam', 'trash'))`;
  const [large] = await sql<{ name: string; going: number; total: number }[]>`
    select * from (
      select ${group} as name, count(*) as going from plan where action = 'take' and source is null and not (${routine}) group by 1
    ) removals
    join (select ${group} as name, count(*) as total from imported_parts group by 1) totals using (name)
    where going > total * ${LARGE_SHARE}::float and (going > ${ALWAYS_SMALL} or going = total and name in ('posts', 'users'))
    order by name like '% %', going desc`;
  if (!large) return;
  const message = `This import would remove ${large.going} of the ${large.total} ${large.name}, so nothing was changed. Check that the source is whole; if it is, add --allow-large-removal.`;
  throw new PressgateError('CONFLICT', message, { ...large });
}

async function tally(sql: Sql, { isPartial = false }: MergeOptions): Promise<Record<string, Tally>> {
  const rows = await sql<({ kind: string } & Tally)[]>`
    select kind,
      count(*) filter (where added) as added,
      count(*) filter (where taken and not added and not removed) as updated,
      count(*) filter (where removed) as removed,
      count(*) filter (where left_over) as left_over
    from (
      select kind,
        bool_or(action = 'take') as taken,
        bool_or(is_own and action = 'take' and local is null) as added,
        bool_or(is_own and action = 'take' and source is null) as removed,
        bool_or(is_own and action = 'leave' and source is null and base is not null and not ${isPartial}::boolean) as left_over
      from (select *, part = '' or kind in ('option', 'attribute') as is_own from plan) marked
      group by kind, id, case when is_own and part <> '' then part end
    ) things
    where taken or left_over
    group by kind order by kind`;
  return Object.fromEntries(rows.map(({ kind, ...counts }) => [kind, counts]));
}

async function listLocalEdits(sql: Sql): Promise<LocalEdit[]> {
  const rows = await sql<(LocalEdit & { name: string | null })[]>`
    select kind, id, case when kind in ('option', 'attribute') then part end as name,
      case action when 'take' then 'overwritten' else 'kept' end as outcome,
      array_agg(case when part = '' or kind in ('option', 'attribute') then 'fields' else part end order by part) as parts
    from plan where action = 'conflict' or action = 'take' and local is distinct from base
    group by 1, 2, 3, 4 order by 1, 2, 3`;
  return rows.map(({ kind, id, name, parts, outcome }) => ({ kind, id: name ?? id, parts, outcome }));
}
