import type { Sql } from '../../db/connect.js';
import type { OwnerKind } from '../../db/rows.js';
import { fileFamily } from '../../references/file-family.js';
import type { Reference } from '../../references/scan-holder.js';

/** A row of `media_references`. A holder has an ID or a name; the other is 0 or empty. */
export interface ReferenceRow extends Reference {
  readonly holderKind: OwnerKind | 'option' | 'table';
  readonly holderId: number;
  readonly holderName: string;
}

export const REFERENCE_COLUMNS = 'holder_kind holder_id holder_name field kind certain target_id path'.split(' ');

const BATCH = 5000;

export async function insertReferences(sql: Sql, rows: readonly ReferenceRow[]): Promise<void> {
  for (let from = 0; from < rows.length; from += BATCH) {
    const batch = rows.slice(from, from + BATCH).map((row) => ({ ...row, family: row.path && fileFamily(row.path) }));
    await sql`
      insert into media_references (holder_kind, holder_id, holder_name, field, kind, certain, target_id, path, family)
      select * from json_to_recordset(${JSON.stringify(batch)}::text::json) as given (
        "holderKind" text, "holderId" bigint, "holderName" text, field text, kind text, certain boolean,
        "targetId" bigint, path text, family text)`;
  }
}
