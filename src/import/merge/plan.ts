import type { Sql } from '../../db/connect.js';
import { localPartsSql, stagedPartsSql } from './parts.js';

export interface MergeOptions {
  /** Also removes what an earlier import brought and the source no longer has. */
  readonly mirror?: boolean;
  /** Lets the source win over local edits. */
  readonly overwrite?: boolean;
  /** Goes on even if an unusually large share would be removed. */
  readonly allowLargeRemoval?: boolean;
  /** The source holds less than the earlier one by its nature, so what it lacks is not gone. */
  readonly isPartial?: boolean;
}

/** Fills `source_parts`, and `touched` with the things that need a look. It reads nothing that others write. */
export async function findTouched(sql: Sql, { overwrite = false }: MergeOptions): Promise<void> {
  await sql.unsafe(`create temp table source_parts on commit drop as ${stagedPartsSql()}`);
  await sql`analyze source_parts, imported_parts`;
  await sql.unsafe(`
    create temp table touched on commit drop as
    select distinct kind, id from source_parts s full join imported_parts b using (kind, id, part)
    where ${overwrite ? 'true' : 's.hash is distinct from b.hash'}`);
  await sql`analyze touched`;
}

/**
 * Fills `plan` with each part of the touched things, its hash in the source, at the last import (base) and here
 * (local), and what to do with it:
 *
 * - `same`: both sides agree
 * - `take`: the source's part replaces ours, or its absence removes ours
 * - `leave`: ours stays, and there is nothing to tell
 * - `conflict`: ours stays, though the source changed too
 * - `keep`: set later, for media that would go but is used here
 *
 * Users follow the source even in a conflict: taking away a role or a password there must take it away here.
 */
export async function makePlan(sql: Sql, options: MergeOptions): Promise<void> {
  const { mirror = false, overwrite = false } = options;
  await sql.unsafe(`create temp table local_parts on commit drop as ${localPartsSql('touched')}`);
  await sql`analyze local_parts`;
  await sql`create temp table plan (kind text, id bigint, part text, source bigint, base bigint, local bigint, action text) on commit drop`;
  await sql`
    insert into plan
    with sides as (
      select kind, id, part, s.hash as source, b.hash as base, l.hash as local
      from (select * from source_parts join touched using (kind, id)) s
      full join (select * from imported_parts join touched using (kind, id)) b using (kind, id, part)
      full join local_parts l using (kind, id, part)
    ), things as (
      select *,
        bool_or(is_own and source is not null) over thing as in_source,
        bool_or(is_own and base is not null) over thing as in_base,
        bool_or(is_own and local is not null) over thing as in_local,
        bool_or(is_own and base is null and local <> source) over thing as collides,
        bool_or(local is distinct from base) over thing as edited
      from (select *, part = '' or kind in ('option', 'attribute') as is_own from sides) marked
      window thing as (partition by kind, id, case when kind in ('option', 'attribute') then part end)
    )
    select kind, id, part, source, base, local,
      case
        when source is not distinct from local then 'same'
        when (kind, id) in (select kind, id from staged_outlines) and (in_local or in_base) then 'leave'
        when not in_source and in_base then
          case when not ${mirror}::boolean then 'leave' when wins or not edited then 'take' else 'conflict' end
        when collides or in_base and not in_local then
          case when wins then 'take' when source is not distinct from base then 'leave' else 'conflict' end
        when source is null and base is null then 'leave'
        when local is not distinct from base then 'take'
        when source is not distinct from base then case when ${overwrite}::boolean then 'take' else 'leave' end
        when wins then 'take'
        else 'conflict'
      end
    from (select *, ${overwrite}::boolean or kind = 'user' and in_local as wins from things) decided`;
  await sql`analyze plan`;
}
