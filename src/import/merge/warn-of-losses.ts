import type { Run } from '../source.js';

/** After a mirror, names what is still here and pointed to something that it removed. */
export async function warnOfLosses(run: Run): Promise<void> {
  await warnOfRemovedMedia(run);
  await warnOfOrphans(run);
}

/** WordPress lets one delete an image that its posts still show. */
async function warnOfRemovedMedia({ tx: { sql }, warnings }: Run): Promise<void> {
  const used = await sql<{ id: number }[]>`
    select id from plan join deleted_media using (id)
    where plan.kind = 'post' and part = '' and action = 'take' and source is null and exists (
      select from media_references r where certain and target_id = id
      union all select from media_references r join deleted_files f using (family) where f.attachment_id = id)
    order by id`;
  for (const { id } of used)
    warnings.add(
      "removed attachments that are still used by the source's own content: pressgate media restore brings them back",
      String(id),
    );
}

/** WordPress mends its own rows when it deletes, so these were made or edited here. */
async function warnOfOrphans({ tx: { sql }, warnings }: Run): Promise<void> {
  const orphans = await sql<{ what: string; id: number }[]>`
    with gone as materialized (select kind, id from plan where part = '' and action = 'take' and source is null)
    select 'comments whose post' as what, c.id from gone join comments c on kind = 'post' and c.post_id = gone.id
    union select 'posts whose parent', p.id from gone join posts p on kind = 'post' and p.parent_id = gone.id
    union select 'posts whose author', p.id from gone join posts p on kind = 'user' and p.author_id = gone.id
    union select 'posts with a term that', post_id from gone join post_terms on kind = 'term' and term_id = gone.id
    union select 'terms whose parent', t.id from gone join terms t on kind = 'term' and t.parent_id = gone.id
    order by 1, 2`;
  for (const { what, id } of orphans) warnings.add(`${what} the source has deleted`, String(id));
}
