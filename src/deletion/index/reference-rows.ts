import { BinaryRows } from '../../db/binary-rows.js';
import type { Sql } from '../../db/connect.js';
import type { OwnerKind } from '../../db/rows.js';
import { fileFamily } from '../../references/file-family.js';
import type { Reference } from '../../references/scan-holder.js';
import { chunksOf } from '../../store/chunks.js';

/** A row of `media_references`. A holder has an ID or a name; the other is 0 or empty. */
export interface ReferenceRow extends Reference {
  readonly holderKind: OwnerKind | 'option' | 'table';
  readonly holderId: number;
  readonly holderName: string;
}

export const heldBy = (
  { field, kind, certain, targetId, path }: Reference,
  holderKind: ReferenceRow['holderKind'],
  holderId: number,
  holderName: string,
): ReferenceRow => ({ holderKind, holderId, holderName, field, kind, certain, targetId, path });

export const REFERENCE_COLUMNS = 'holder_kind holder_id holder_name field kind certain target_id path'.split(' ');

const BATCH = 5000;

export async function insertReferences(sql: Sql, rows: readonly ReferenceRow[]): Promise<void> {
  for (const batch of chunksOf(rows, BATCH)) {
    const column = <Name extends keyof ReferenceRow>(name: Name): ReferenceRow[Name][] => batch.map((row) => row[name]);
    // These hold no user's text, so the driver need not look for something to escape in each element.
    const plain = (name: 'holderKind' | 'holderId' | 'kind' | 'certain' | 'targetId'): string =>
      `{${batch.map((row) => row[name] ?? 'null').join()}}`;
    await sql`
      insert into media_references (holder_kind, holder_id, holder_name, field, kind, certain, target_id, path, family)
      select * from unnest(
        ${plain('holderKind')}::text::text[], ${plain('holderId')}::text::bigint[], ${column('holderName')}::text[],
        ${column('field')}::text[], ${plain('kind')}::text::text[], ${plain('certain')}::text::boolean[],
        ${plain('targetId')}::text::bigint[], ${column('path')}::text[],
        ${batch.map(({ path }) => path && fileFamily(path))}::text[])`;
  }
}

/** The same at less cost, for a caller that has the connection to itself. */
export async function copyReferences(sql: Sql, references: readonly ReferenceRow[]): Promise<void> {
  const rows = new BinaryRows();
  for (const { holderKind, holderId, holderName, field, kind, certain, targetId, path } of references) {
    rows.row(9).text(holderKind).bigint(holderId).text(holderName).text(field).text(kind).boolean(certain);
    if (targetId === null) rows.null();
    else rows.bigint(targetId);
    if (path === null) rows.null().null();
    else rows.text(path).text(fileFamily(path));
  }
  await rows.copyTo(sql, sql`media_references (${sql(REFERENCE_COLUMNS)}, family)`);
}
