import type { Post } from '../../db/rows.js';
import { toInstant, toTimestamp } from '../../site/time.js';
import { enqueue, type Job } from '../../store/jobs.js';
import { posts } from '../../store/posts.js';
import type { Scope } from '../../store/scope.js';
import { write, type Writer } from '../../store/write.js';
import { ensureDefaultCategory } from './post-terms.js';

/** Queued for each scheduled post's own second. The run of each minute finds those that an import brought. */
export const publishScheduledPosts: Job<object> = {
  name: 'publish_scheduled_posts',
  schedule: '* * * * *',
  async run(scope) {
    const { sql } = scope;
    const now = new Date();
    const due = await sql<{ id: number }[]>`
      select id from posts
      where status = 'future' and coalesce(date_gmt <= ${toTimestamp(now)}, date <= ${toTimestamp(now, scope.site.zone)})
      order by date, id`;
    for (const { id } of due) {
      // One post that a listener refuses must not hold up the others. The next run tries it again.
      await write(scope, (tx) => publish(tx, id)).catch((err: unknown) => {
        scope.log.error({ err, postId: id }, 'A scheduled post could not be published');
      });
    }
  },
};

const dueAt = ({ site }: Scope, post: Post): Date =>
  post.dateGmt ? toInstant(post.dateGmt) : toInstant(post.date, site.zone);

export async function schedulePublishing(tx: Writer, post: Post): Promise<void> {
  await enqueue(tx, publishScheduledPosts, {}, { runAt: dueAt(tx, post), key: `publish-post-${post.id}` });
}

async function publish(tx: Writer, id: number): Promise<void> {
  const [before] = await posts.lock(tx, [id]);
  if (before?.status !== 'future' || dueAt(tx, before) > new Date()) return;
  const post = await posts.update(tx, id, { status: 'publish', dateGmt: toTimestamp(dueAt(tx, before)) });
  await ensureDefaultCategory(tx, post);
  await tx.hooks.doAction(tx, 'transition_post_status', 'publish', 'future', post);
  await tx.hooks.doAction(tx, 'save_post', post, true);
  await tx.hooks.doAction(tx, 'wp_after_insert_post', post, true, before);
  await tx.hooks.doAction(tx, 'publish_future_post', post);
}
