import type { Change } from '../../db/changes.js';
import type { Fragment } from '../../db/connect.js';
import type { OwnerKind } from '../../db/rows.js';
import { chunksOf } from '../../store/chunks.js';
import { changedIds, type Derivation } from '../../store/derivation.js';
import { batchesOf, inBoundedLanes } from '../../store/in-lanes.js';
import type { Writer } from '../../store/write.js';
import { lockTargets, refuseDeletedTargets } from './guard-references.js';
import { insertReferences, REFERENCE_COLUMNS, type ReferenceRow } from './reference-rows.js';
import { scannedSizes, scanOptions, scanOwners } from './scan-stored.js';

const OWNER_KINDS = ['post', 'term', 'comment', 'user'] as const;
const BATCH = 250;

/** Keeps `media_references`, and refuses a write that would point to deleted media. */
export const referenceIndex: Derivation = {
  async refresh(tx, changes) {
    const names = changes.flatMap((change) => (change.kind === 'option' ? [change.id] : []));
    // A term that only gained or lost a post holds what it held before.
    const edits = changes.filter((change) => !('countBy' in change) || change.countBy === undefined);
    let added = await reindexOptions(tx, names);
    for (const kind of OWNER_KINDS) {
      const gone = new Set(changedIds(edits.filter(isDeletion), kind));
      if (gone.size > 0) await tx.sql`delete from media_references where ${heldByAny(tx, kind, [...gone])}`;
      const ids = changedIds(edits, kind).filter((id) => !gone.has(id));
      added = added.concat(await reindexOwners(tx, kind, ids));
    }
    await lockTargets(tx, added);
    await refuseDeletedTargets(tx, added);
  },
  rebuild: (tx) => rebuildReferences(tx, OWNER_KINDS),
};

/** Stands in for `referenceIndex` after a bulk load, which has scanned the posts as it stored them. */
export const referencesBesidePosts: Derivation = {
  ...referenceIndex,
  rebuild: (tx) =>
    rebuildReferences(
      tx,
      OWNER_KINDS.filter((kind) => kind !== 'post'),
    ),
};

/** Scans anew the options, and every holder of these kinds. */
async function rebuildReferences({ sql }: Writer, kinds: readonly OwnerKind[]): Promise<void> {
  await sql`delete from media_references where holder_kind = any(${[...kinds, 'option']}::text[])`;
  for (const kind of kinds) {
    await inBoundedLanes(await batchesOf(sql, scannedSizes(sql, kind)), async ({ first, last }) =>
      insertReferences(sql, await scanOwners(sql, kind, sql`where id between ${first} and ${last}`)),
    );
  }
  for (let after: string | undefined = ''; after !== undefined;) {
    const { names, references } = await scanOptions(sql, sql`where name > ${after} order by name limit ${BATCH}`);
    await insertReferences(sql, references);
    after = names.at(-1);
  }
}

const isDeletion = (change: Change): boolean => 'action' in change && change.action === 'deleted';

const heldByAny = ({ sql }: Writer, kind: OwnerKind, ids: readonly number[]): Fragment =>
  sql`holder_kind = ${kind} and holder_id = any(${ids}::bigint[])`;

/** Brings the index up to date for these holders, and returns the references that are new to them. */
export async function reindexOwners(tx: Writer, kind: OwnerKind, ids: readonly number[]): Promise<ReferenceRow[]> {
  const { sql } = tx;
  let added: ReferenceRow[] = [];
  for (const batch of chunksOf(ids, BATCH)) {
    // The lock makes two writers of one holder take turns, so the second scans what the first has stored.
    const which = sql`where id = any(${batch}::bigint[]) order by id for no key update`;
    const references = await scanOwners(sql, kind, which);
    added = added.concat(await replace(tx, heldByAny(tx, kind, batch), references));
  }
  return added;
}

async function reindexOptions(tx: Writer, names: readonly string[]): Promise<ReferenceRow[]> {
  const { sql } = tx;
  if (names.length === 0) return [];
  const { references } = await scanOptions(sql, sql`where name = any(${names}::text[])`);
  return replace(tx, sql`holder_id = 0 and holder_kind = 'option' and holder_name = any(${names}::text[])`, references);
}

async function replace({ sql }: Writer, holders: Fragment, fresh: readonly ReferenceRow[]): Promise<ReferenceRow[]> {
  const stored = await sql<ReferenceRow[]>`select ${sql(REFERENCE_COLUMNS)} from media_references where ${holders}`;
  const wholeRows = new Set(stored.map(identityOf));
  if (stored.length === fresh.length && fresh.every((row) => wholeRows.has(identityOf(row)))) return [];
  if (stored.length > 0) await sql`delete from media_references where ${holders}`;
  await insertReferences(sql, fresh);
  const targets = new Set(stored.map(targetOf));
  return fresh.filter((row) => row.kind !== 'ATTACHED' && !targets.has(targetOf(row)));
}

const targetOf = (row: ReferenceRow): string =>
  [row.holderId, row.holderName, row.kind, row.certain, row.targetId, row.path].join('\0');

const identityOf = (row: ReferenceRow): string => `${targetOf(row)}\0${row.field}`;
