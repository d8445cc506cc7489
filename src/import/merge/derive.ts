import type { Change } from '../../db/changes.js';
import type { Sql } from '../../db/connect.js';
import { PressgateError } from '../../errors.js';
import { allDone } from '../../store/all-done.js';
import { counts } from '../../store/counts.js';
import { loadSite } from '../../store/load-site.js';
import type { Writer } from '../../store/write.js';
import type { Run, Work } from '../source.js';
import { PART_TABLES } from './parts.js';

/** With more changes than this, making derived data anew is quicker than mending it. */
const FEW_CHANGES = 1000;

/** Without statistics the planner takes new rows for a handful, and chooses plans that run for hours. */
export async function analyzeContent(sql: Sql): Promise<void> {
  await sql.unsafe(`analyze ${PART_TABLES.map(({ table }) => table).join(', ')}`);
}

/** Makes all derived data anew, and tells every server that anything may have changed. */
export async function rebuildDerived({ tx, progress }: Work, derivations = tx.services.derivations): Promise<void> {
  progress('Indexing');
  await analyzeContent(tx.sql);
  tx.site = await loadSite(tx.sql, tx.config);
  tx.record({ kind: 'site' });
  // Some have more work for this process and some for PostgreSQL, so side by side they keep both busy.
  await allDone(derivations.map((derivation) => derivation.rebuild(tx)));
}

/** Carries out the plan through `apply`, and brings derived data up to date with it. */
export async function refreshDerived(run: Run, apply: () => Promise<void>): Promise<void> {
  const { tx } = run;
  const changes = await plannedChanges(tx);
  if (changes.length === 0) return;
  await apply();
  if (changes.length > FEW_CHANGES || changes.some(({ kind }) => kind === 'site')) return rebuildDerived(run);

  tx.site = await loadSite(tx.sql, tx.config);
  tx.record({ kind: 'site' });
  await counts.rebuild(tx);
  await tx.sql`savepoint refresh`;
  try {
    for (const derivation of tx.services.derivations) await derivation.refresh(tx, changes);
  } catch (error) {
    // A derivation may refuse what it would refuse a user, such as a use of deleted media. The source has it anyway.
    if (!(error instanceof PressgateError)) throw error;
    await tx.sql`rollback to savepoint refresh`;
    await rebuildDerived(run);
  }
}

async function plannedChanges({ sql }: Writer): Promise<Change[]> {
  return sql<Change[]>`
    with taken as (
      select kind, id,
        case when bool_or(part = '' and source is null) then 'deleted'
          when bool_or(part = '' and local is null) then 'created' else 'updated' end as action
      from plan where action = 'take' and kind not in ('option', 'attribute') group by kind, id
    ), typed as (
      select taken.*, coalesce(new.type, old.type, new_term.taxonomy, old_term.taxonomy) as type,
        array[new.parent_id, old.parent_id] as parents
      from taken
      left join posts old on kind = 'post' and old.id = taken.id
      left join staged_posts new on kind = 'post' and new.id = taken.id
      left join terms old_term on kind = 'term' and old_term.id = taken.id
      left join staged_terms new_term on kind = 'term' and new_term.id = taken.id
    )
    select kind, to_jsonb(id) as id, action, type from typed
    union all
    select distinct 'post', to_jsonb(parent), 'updated', 'product' from typed, unnest(parents) as parent
    where type = 'product_variation' and parent is not null
    union all
    select case kind when 'option' then 'option' else 'site' end, to_jsonb(part),
      case when source is null then 'deleted' else 'updated' end, null
    from plan where action = 'take' and kind in ('option', 'attribute')
    limit ${FEW_CHANGES + 1}`;
}
