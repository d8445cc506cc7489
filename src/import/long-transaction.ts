import { only, type Pool, type Sql } from '../db/connect.js';

/** Lifts the limits that suit a request, for the rest of the transaction. */
export async function liftLimits(sql: Sql): Promise<void> {
  await sql`
    select set_config(name, value, true)
    from (values ('statement_timeout', '0'), ('idle_in_transaction_session_timeout', '0'), ('lock_timeout', '0'),
      ('work_mem', '64MB'), ('jit', 'off'), ('datestyle', 'ISO, YMD')) as settings (name, value)`;
  await sql`
    select set_config(name, 'lz4', true) from pg_settings where name = 'default_toast_compression' and 'lz4' = any(enumvals)`;
  // Else the statement of a killed process runs to its end, and keeps its locks. Windows cannot check.
  await sql`
    do $$ begin set local client_connection_check_interval = '1s'; exception when invalid_parameter_value then null; end $$`;
}

/** While `work` runs, the signal cancels the statement that the transaction is running. */
export async function cancelOnAbort<Result>(
  pool: Pool,
  transaction: Sql,
  signal: AbortSignal,
  work: () => Promise<Result>,
): Promise<Result> {
  const { pid } = only(await transaction<{ pid: number }[]>`select pg_backend_pid() as pid`);
  const cancel = (): void => void pool`select pg_cancel_backend(${pid}::int)`.catch(() => undefined);
  signal.addEventListener('abort', cancel);
  try {
    return await work();
  } finally {
    signal.removeEventListener('abort', cancel);
  }
}
