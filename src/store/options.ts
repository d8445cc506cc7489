import type { Writer } from './write.js';

/** Null removes the option. `tx.site` shows the change after `tx.derive()`. */
export async function setOption(tx: Writer, name: string, value: string | null): Promise<void> {
  if (value === null) await tx.sql`delete from options where name = ${name}`;
  else
    await tx.sql`insert into options (name, value) values (${name}, ${value}) on conflict (name) do update set value = ${value}`;
  tx.record({ kind: 'option', id: name, action: value === null ? 'deleted' : 'updated' });
}

/** The option's text as it is now, which stays so until the commit. Use it to change part of a value. */
export async function lockOption(tx: Writer, name: string): Promise<string | undefined> {
  await tx.sql`select pg_advisory_xact_lock(hashtext('pressgate:option'), hashtext(${name}))`;
  const [row] = await tx.sql<{ value: string }[]>`select value from options where name = ${name}`;
  return row?.value;
}
