import { permalinkOf } from '../content/links/permalink.js';
import { COMMENT_COLUMNS, type Comment, type MetaRow, type Post, type Term } from '../db/rows.js';
import { writeMeta, writeRecord, writeTermLink, type Fields } from '../formats/wxr/write-wxr.js';
import { toInstant } from '../site/time.js';
import type { Scope } from '../store/scope.js';
import { ours } from './export-header.js';
import { groupBy, metaByOwner } from './pages.js';

const ZERO_DATE = '0000-00-00 00:00:00';

/** The `<item>` elements of some posts, with their terms, meta and comments. */
export async function exportItems(scope: Scope, posts: readonly Post[]): Promise<string> {
  const { sql } = scope;
  const ids = posts.map(({ id }) => id);
  const [meta, terms, comments, authors, links] = await Promise.all([
    metaByOwner(sql, 'post', posts),
    sql<(Term & { postId: number })[]>`
      select post_id, taxonomy, slug, name from post_terms join terms on terms.id = term_id
      where post_id = any(${ids}::bigint[]) order by term_id`,
    sql<Comment[]>`select ${sql(COMMENT_COLUMNS)} from comments where post_id = any(${ids}::bigint[]) order by id`,
    sql<
      { id: number; login: string }[]
    >`select id, login from users where id = any(${posts.map(({ authorId }) => authorId)}::bigint[])`,
    Promise.all(posts.map(async (post) => permalinkOf(scope, post))),
  ]);
  const commentMeta = await metaByOwner(sql, 'comment', comments);
  const termsOf = groupBy(terms, (term) => term.postId);
  const commentsOf = groupBy(comments, (comment) => comment.postId);
  const logins = new Map(authors.map(({ id, login }) => [id, login]));

  const items = posts.map((post, index) =>
    writeRecord(
      'item',
      itemFields(scope, post, { link: links[index], login: logins.get(post.authorId), meta: meta.get(post.id) }),
      [
        ...(termsOf.get(post.id) ?? []).map(writeTermLink),
        ...writeMeta('wp:postmeta', meta.get(post.id)),
        ...(commentsOf.get(post.id) ?? []).map((comment) =>
          writeRecord('wp:comment', commentFields(comment), writeMeta('wp:commentmeta', commentMeta.get(comment.id))),
        ),
      ],
    ),
  );
  return items.join('');
}

interface Related {
  readonly link: string | undefined;
  readonly login: string | undefined;
  readonly meta: readonly MetaRow[] | undefined;
}

function itemFields({ site, config }: Scope, post: Post, { link, login, meta }: Related): Fields {
  const isAttachment = post.type === 'attachment';
  const file = meta?.find(({ key }) => key === '_wp_attached_file')?.value;
  // WordPress fetches the file from this address, so it is ours and not the old site's.
  const address = file
    ? `${config.publicUrl}/wp-content/uploads/${file.split('/').map(encodeURIComponent).join('/')}`
    : post.guid;
  return {
    title: post.title,
    link,
    pubDate: post.dateGmt && toInstant(post.dateGmt).toUTCString().replace('GMT', '+0000'),
    'dc:creator': login ?? '',
    guid: post.guid,
    'content:encoded': post.content,
    'excerpt:encoded': post.excerpt,
    'wp:post_id': post.id,
    'wp:post_date': post.date,
    'wp:post_date_gmt': post.dateGmt ?? ZERO_DATE,
    'wp:post_modified': post.modified,
    'wp:post_modified_gmt': post.modifiedGmt ?? ZERO_DATE,
    'wp:comment_status': post.commentStatus,
    'wp:ping_status': post.pingStatus,
    'wp:post_name': post.slug,
    'wp:status': post.status,
    'wp:post_parent': post.parentId,
    'wp:menu_order': post.menuOrder,
    'wp:post_type': post.type,
    'wp:post_password': post.password,
    'wp:is_sticky': Number(site.stickyPostIds.includes(post.id)),
    'wp:attachment_url': isAttachment ? address : undefined,
    ...ours({
      author_id: login ? undefined : post.authorId || undefined,
      mime_type: isAttachment || post.mimeType ? post.mimeType : undefined,
      to_ping: post.toPing || undefined,
      pinged: post.pinged || undefined,
      content_filtered: post.contentFiltered || undefined,
    }),
  };
}

const commentFields = (comment: Comment): Fields => ({
  'wp:comment_id': comment.id,
  'wp:comment_author': comment.authorName,
  'wp:comment_author_email': comment.authorEmail,
  'wp:comment_author_url': comment.authorUrl,
  'wp:comment_author_IP': comment.authorIp,
  'wp:comment_date': comment.date,
  'wp:comment_date_gmt': comment.dateGmt ?? ZERO_DATE,
  'wp:comment_content': comment.content,
  'wp:comment_approved': comment.approved,
  'wp:comment_type': comment.type,
  'wp:comment_parent': comment.parentId,
  'wp:comment_user_id': comment.userId,
  ...ours({ karma: comment.karma || undefined, agent: comment.agent || undefined }),
});
