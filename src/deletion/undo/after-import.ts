import type { Derivation } from '../../store/derivation.js';

/** An import keeps its source's IDs. If one of those is held for undo, the imported row wins, and the undo ends. */
export const undoAfterImport: Derivation = {
  refresh: () => Promise.resolve(),
  async rebuild({ sql }) {
    await sql`
      update deleted_media d set expires_at = now() where expires_at > now() and exists (select from posts where id = d.id)`;
    await sql`delete from outside_uses u where not exists (select from posts where id = u.attachment_id)`;
    await sql`
      select setval(sequence, held)
      from cast(pg_get_serial_sequence('posts', 'id') as regclass) as sequence, (select max(id) as held from deleted_media) undo
      where held > coalesce(pg_sequence_last_value(sequence), 0)`;
  },
};
