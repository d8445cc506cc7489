import type { BinaryRows } from '../../db/binary-rows.js';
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
export const REFERENCE_TABLE = `media_references (${REFERENCE_COLUMNS.join(', ')}, family)`;

const BATCH = 5000;

export async function insertReferences(sql: Sql, rows: readonly ReferenceRow[]): Promise<void> {
  for (const batch of chunksOf(rows, BATCH)) {
    const column = <Name extends keyof ReferenceRow>(name: Name): ReferenceRow[Name][] => batch.map((row) => row[name]);
    // These hold no user's text, so the driver need not look for something to escape in each element.
    const plain = (name: 'holderKind' | 'holderId' | 'kind' | 'certain' | 'targetId'): string =>
      `{${batch.map((row) => row[name] ?? 'null').join()}}`;
    await sql`
      insert into ${sql.unsafe(REFERENCE_TABLE)}
      select * from unnest(
        ${plain('holderKind')}::text::text[], ${plain('holderId')}::text::bigint[], ${column('holderName')}::text[],
        ${column('field')}::text[], ${plain('kind')}::text::text[], ${plain('certain')}::text::boolean[],
        ${plain('targetId')}::text::bigint[], ${column('path')}::text[],
        ${batch.map(({ path }) => path && fileFamily(path))}::text[])`;
  }
}

/** For a COPY to `REFERENCE_TABLE`, which costs less than `insertReferences` but needs the connection to itself. */
export function addBinaryRows(rows: BinaryRows, references: readonly ReferenceRow[]): void {
  for (const { holderKind, holderId, holderName, field, kind, certain, targetId, path } of references) {
    rows.row(9).text(holderKind).bigint(holderId).text(holderName).text(field).text(kind).boolean(certain);
    if (targetId === null) rows.null();
    else rows.bigint(targetId);
    if (path === null) rows.null().null();
    else rows.text(path).text(fileFamily(path));
  }
}
