import type { Sql } from '../../db/connect.js';
import type { SourceKind } from '../source.js';

/** An export file says less than a database. Where it is silent about things that are already here, they stay. */
export async function fillFromLocal(sql: Sql, earlier: SourceKind): Promise<void> {
  await sql`update staged_terms new set term_taxonomy_id = old.term_taxonomy_id, term_group = old.term_group from terms old where old.id = new.id`;
  if (earlier === 'wxr') return;
  await sql`
    update staged_posts new set (mime_type, to_ping, pinged, content_filtered) = (old.mime_type, old.to_ping, old.pinged, old.content_filtered)
    from posts old where old.id = new.id and old.type = new.type
      and (new.mime_type, new.to_ping, new.pinged, new.content_filtered) <> (old.mime_type, old.to_ping, old.pinged, old.content_filtered)`;
  await sql`update staged_comments new set (agent, karma) = (old.agent, old.karma) from comments old where old.id = new.id`;
  await sql`insert into staged_outlines select 'user', id from staged_users union all values ('attribute', 0)`;
  // Settings that were only inferred must not displace real ones.
  await sql`delete from staged_options`;
}
