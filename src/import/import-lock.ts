import { only, type Sql } from '../db/connect.js';

/** Takes the lock of imports and restores until the transaction ends, unless another has it. */
export const tryLock = async (sql: Sql): Promise<boolean> =>
  only(await sql<{ held: boolean }[]>`select pg_try_advisory_xact_lock(hashtext('pressgate:import')) as held`).held;
