import type { Sql } from '../db/connect.js';

/** For tables whose plans turn on little more than their number of rows, which a tenth of the usual sample tells as well. */
export async function analyzeRoughly(sql: Sql, tables: string): Promise<void> {
  // As one message, so that no other statement of the transaction comes between.
  await sql.unsafe(
    `set local default_statistics_target = 10; analyze ${tables}; set local default_statistics_target to default`,
  );
}
