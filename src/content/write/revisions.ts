import { POST_COLUMNS, type Post } from '../../db/rows.js';
import { posts } from '../../store/posts.js';
import type { Writer } from '../../store/write.js';
import { supports } from './post-data.js';

const REVISED = ['title', 'content', 'excerpt'] as const;

const evenlySpaced = (text: string): string =>
  text
    .trim()
    .replace(/[\r\n]+/g, '\n')
    .replace(/[ \t]+/g, ' ');

/** Stores the post's text as its newest revision, unless that one already has it. */
export async function saveRevision(tx: Writer, post: Post): Promise<void> {
  if (!supports(tx.site, post.type, 'revisions') || ['auto-draft', 'trash'].includes(post.status)) return;
  const slug = `${post.id}-revision-v1`;
  const [latest = null] = await tx.sql<Post[]>`
    select ${tx.sql(POST_COLUMNS)} from posts
    where parent_id = ${post.id} and type = 'revision' and slug not like '%-autosave%'
    order by date desc, id desc limit 1`;
  const differs = !latest || REVISED.some((field) => evenlySpaced(latest[field]) !== evenlySpaced(post[field]));
  if (!(await tx.hooks.applyFilters(tx, 'wp_save_post_revision_post_has_changed', differs, latest, post))) return;

  const { title, content, excerpt, modified, modifiedGmt } = post;
  const revision = await posts.insert(tx, {
    ...{ title, content, excerpt, modified, modifiedGmt, slug },
    type: 'revision',
    status: 'inherit',
    parentId: post.id,
    authorId: tx.viewer.id || post.authorId,
    date: modified,
    dateGmt: modifiedGmt,
    commentStatus: 'closed',
    pingStatus: 'closed',
  });
  await tx.hooks.doAction(tx, '_wp_put_post_revision', revision);
}
