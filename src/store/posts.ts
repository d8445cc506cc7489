import type { ChangeAction } from '../db/changes.js';
import { POST_COLUMNS, type Post } from '../db/rows.js';
import { isCounted } from './counts.js';
import { defineTable } from './table.js';
import type { Writer } from './write.js';

const table = defineTable<Post, 'type' | 'status' | 'date' | 'modified'>('post', POST_COLUMNS, (post) => post.type);

export const posts: typeof table = {
  ...table,
  async update(tx, id, fields) {
    const decidesReaders = [fields.type, fields.status, fields.authorId, fields.parentId].some(
      (field) => field !== undefined,
    );
    const [before] = decidesReaders ? await table.lock(tx, [id]) : [];
    const post = await table.update(tx, id, fields);
    if (before) recordBefore(tx, 'updated', before);
    if (before && (before.status !== post.status || before.type !== post.type)) {
      const links = await tx.sql<Link[]>`
        select post_id, term_id, taxonomy from post_terms join terms on terms.id = term_id where post_id = ${id}`;
      for (const link of links) recordLink(tx, link, before, post);
    }
    return post;
  },
  async remove(tx, ids) {
    const removed = await table.remove(tx, ids);
    for (const post of removed) recordBefore(tx, 'deleted', post);
    const byId = new Map(removed.map((post) => [post.id, post]));
    const links = await tx.sql<Link[]>`
      with gone as (delete from post_terms where post_id = any(${ids}::bigint[]) returning post_id, term_id)
      select post_id, term_id, taxonomy from gone join terms on terms.id = term_id`;
    for (const link of links) recordLink(tx, link, byId.get(link.postId), undefined);
    return removed;
  },
};

/** Makes these the post's terms in one taxonomy. */
export async function setPostTerms(
  tx: Writer,
  postId: number,
  taxonomy: string,
  termIds: readonly number[],
): Promise<void> {
  const post = await lockStanding(tx, postId);
  const removed = await tx.sql<Link[]>`
    delete from post_terms using terms
    where post_id = ${postId} and terms.id = term_id and taxonomy = ${taxonomy} and term_id <> all(${termIds}::bigint[])
    returning post_id, term_id, taxonomy`;
  for (const link of removed) recordLink(tx, link, post, undefined);
  await addPostTerms(tx, postId, termIds);
}

export async function addPostTerms(tx: Writer, postId: number, termIds: readonly number[]): Promise<void> {
  const post = await lockStanding(tx, postId);
  const added = await tx.sql<Link[]>`
    with added as (
      insert into post_terms (post_id, term_id)
      select ${postId}, id from terms where id = any(${termIds}::bigint[]) order by id for key share
      on conflict do nothing returning post_id, term_id
    )
    select post_id, term_id, taxonomy from added join terms on terms.id = term_id`;
  for (const link of added) recordLink(tx, link, undefined, post);
  tx.record({ kind: 'post', id: postId, action: 'updated' });
}

interface Link {
  postId: number;
  termId: number;
  taxonomy: string;
}

type Standing = Pick<Post, 'type' | 'status'>;

/** The lock keeps the status, on which the terms' counts depend, from changing before the commit. */
async function lockStanding({ sql }: Writer, postId: number): Promise<Standing | undefined> {
  return (await sql<Standing[]>`select type, status from posts where id = ${postId} for no key update`)[0];
}

/** `before` and `after` are the post on each side of the change, or undefined where the link is not there. */
function recordLink(
  tx: Writer,
  { termId, taxonomy }: Link,
  before: Standing | undefined,
  after: Standing | undefined,
): void {
  const weight = (post: Standing | undefined): number =>
    Number(post !== undefined && isCounted(tx.site, post, taxonomy));
  tx.record({ kind: 'term', id: termId, action: 'updated', countBy: weight(after) - weight(before) });
}

function recordBefore(tx: Writer, action: ChangeAction, { id, type, status, authorId, parentId }: Post): void {
  tx.record({ kind: 'post', id, action, before: { type, status, authorId, parentId } });
}
