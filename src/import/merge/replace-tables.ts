import type { Work } from '../source.js';
import { insertAllSql, stagedPartsSql, type PartTable } from './parts.js';

/**
 * Replaces the rows of these tables with the staged ones, and remembers their hashes. They are filled in their order, which
 * a foreign key that an operator has added may rely on.
 */
export async function replaceTables({ tx: { sql }, progress }: Work, tables: readonly PartTable[]): Promise<void> {
  for (const part of tables) {
    progress('Storing', part.table.replace('_', ' '));
    // TRUNCATE would hold up readers.
    await sql`delete from ${sql(part.table)}`;
    await sql.unsafe(insertAllSql(part));
    await sql.unsafe(`insert into imported_parts ${stagedPartsSql([part])}`);
  }
}
