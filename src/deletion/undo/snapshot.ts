import { COMMENT_COLUMNS, type Comment, type MetaRow, type Post } from '../../db/rows.js';
import { loadMeta } from '../../store/meta.js';
import type { Scope } from '../../store/scope.js';
import { idsOf } from '../lock-posts.js';
import type { Pointer } from './pointers.js';

/** All that is needed to bring an attachment back. It is stored, so members may be added but never renamed. */
export interface Snapshot {
  readonly post: Post;
  readonly meta: readonly MetaRow[];
  readonly termIds: readonly number[];
  readonly comments: readonly { comment: Comment; meta: readonly MetaRow[] }[];
  readonly outsideUses: readonly { service: string; reference: string; userId: number }[];
  readonly pointers: readonly Pointer[];
}

export async function takeSnapshots(
  scope: Scope,
  attachments: readonly Post[],
  pointers: readonly Pointer[],
): Promise<Snapshot[]> {
  const { sql } = scope;
  const ids = idsOf(attachments);
  const [links, comments, outside] = await Promise.all([
    sql<
      { postId: number; termId: number }[]
    >`select post_id, term_id from post_terms where post_id = any(${ids}::bigint[])`,
    sql<Comment[]>`select ${sql(COMMENT_COLUMNS)} from comments where post_id = any(${ids}::bigint[]) order by id`,
    sql<(Snapshot['outsideUses'][number] & { postId: number })[]>`
      select attachment_id as post_id, service, reference, user_id from outside_uses where attachment_id = any(${ids}::bigint[])`,
  ]);
  const of = <Row extends { postId: number }>(rows: readonly Row[], id: number): Row[] =>
    rows.filter((row) => row.postId === id);
  const withMeta = async (comment: Comment): Promise<Snapshot['comments'][number]> => ({
    comment,
    meta: (await loadMeta(scope, 'comment', comment.id)).rows,
  });
  return Promise.all(
    attachments.map(async (post) => ({
      post,
      meta: (await loadMeta(scope, 'post', post.id)).rows,
      termIds: of(links, post.id).map((link) => link.termId),
      comments: await Promise.all(of(comments, post.id).map(withMeta)),
      outsideUses: of(outside, post.id),
      pointers: pointers.filter((pointer) => pointer.attachmentId === post.id),
    })),
  );
}
