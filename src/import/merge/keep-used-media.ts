import type { Post } from '../../db/rows.js';
import { idsOf, lockPosts } from '../../deletion/lock-posts.js';
import { findUses } from '../../deletion/uses/find-uses.js';
import { isProtected } from '../../deletion/uses/hold-media.js';
import { isOnlyAttached, type Use } from '../../deletion/uses/use.js';
import type { Writer } from '../../store/write.js';
import { localPartsSql } from './parts.js';

/** An attachment that the source no longer has, and that a mirror left here. */
export interface KeptAttachment {
  readonly id: number;
  /** The first few, such as `used by post 1000004`. */
  readonly reasons: readonly string[];
}

const BATCH = 500;
const MAX_REASONS = 5;
/** The scanned fields that lie in a holder's own row. Any other is a meta key. */
const COLUMNS = ['title', 'content', 'excerpt', 'content_filtered', 'description', 'author_url', 'url'];

/** The attachments that the plan removes, in batches. */
export async function goingMedia({ sql }: Writer): Promise<number[][]> {
  const ids = idsOf(
    await sql<{ id: number }[]>`
      select id from plan join posts using (id)
      where kind = 'post' and part = '' and action = 'take' and source is null and type = 'attachment' order by id`,
  );
  return Array.from({ length: Math.ceil(ids.length / BATCH) }, (_, at) => ids.slice(at * BATCH, (at + 1) * BATCH));
}

/**
 * Takes out of the plan the removal of media that is used by what the source does not know: something that was
 * written or edited here, another service or a plugin. The source's own uses do not count, since it chose to delete.
 */
export async function keepUsedMedia(tx: Writer): Promise<KeptAttachment[]> {
  const kept: KeptAttachment[] = [];
  await tx.sql`create temp table holders (kind text, id bigint) on commit drop`;
  // An attachment that stays keeps those that it uses, so the answer is what no longer changes.
  for (let count = -1; count !== kept.length;) {
    count = kept.length;
    for (const ids of await goingMedia(tx)) {
      const found = await judge(tx, await lockPosts(tx, ids));
      await tx.sql`update plan set action = 'keep' where kind = 'post' and id = any(${idsOf(found)}::bigint[])`;
      kept.push(...found);
    }
  }
  return kept.sort((one, other) => one.id - other.id);
}

async function judge(tx: Writer, attachments: readonly Post[]): Promise<KeptAttachment[]> {
  const found = await findUses(tx, attachments, { limit: 2 ** 30 });
  const uses = found.map((own) => own.uses.filter((use) => !isOnlyAttached(use)));
  const staying = await stayingLocalParts(tx, uses.flat());
  const counts = (use: Use): boolean =>
    use.kind === 'DECLARED' || partsOf(use).some((part) => staying.has(`${use.holderKind} ${use.holderId} ${part}`));

  const judged = await Promise.all(
    attachments.map(async (attachment, index) => {
      const holders = (uses[index] ?? []).filter(counts).map(nameOf);
      const reasons = [...(await objectionsTo(tx, attachment)), ...new Set(holders)];
      return { id: attachment.id, reasons: reasons.slice(0, MAX_REASONS) };
    }),
  );
  return judged.filter(({ reasons }) => reasons.length > 0);
}

const nameOf = ({ holderKind, holderId, holderName }: Use): string => `used by ${holderKind} ${holderName || holderId}`;

function partsOf({ holderKind, holderName, field }: Use): string[] {
  if (holderKind === 'option') return [holderName];
  return COLUMNS.includes(field) ? ['', `meta:${field}`] : [`meta:${field}`];
}

async function objectionsTo(tx: Writer, attachment: Post): Promise<string[]> {
  if (await isProtected(tx, attachment.id)) return ['marked as protected'];
  const veto = await tx.hooks.applyFilters(tx, 'pre_delete_attachment', null, attachment);
  return veto === null ? [] : [`a plugin keeps it: ${veto}`];
}

/** Among these holders, those that will still differ from the source: their parts that the plan does not replace. */
async function stayingLocalParts({ sql }: Writer, uses: readonly Use[]): Promise<Set<string>> {
  if (uses.length === 0) return new Set();
  await sql`truncate holders`;
  await sql`
    insert into holders select distinct *
    from unnest(${uses.map((use) => use.holderKind)}::text[], ${uses.map((use) => use.holderId)}::bigint[])`;
  await sql`analyze holders`;
  const rows = await sql.unsafe<{ name: string }[]>(`
    select concat_ws(' ', kind, id, part) as name from (
      select kind, id, part,
        bool_or(ours.hash is distinct from theirs.hash) over (partition by kind, id, case kind when 'option' then part end) as differs
      from (${localPartsSql('holders')}) ours
      left join source_parts theirs using (kind, id, part) left join plan using (kind, id, part)
      where action is distinct from 'take'
    ) staying where differs`);
  return new Set(rows.map(({ name }) => name));
}
