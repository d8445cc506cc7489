import type { Post } from '../db/rows.js';
import { badInput } from '../errors.js';
import { requireCapability } from '../site/viewer.js';
import type { Scope } from '../store/scope.js';
import type { Writer } from '../store/write.js';

export type LogAction = 'TRASHED' | 'DELETED' | 'RESTORED';
export type LogCause = 'REQUESTED' | 'WITH_CONTENT' | 'TRASH_EMPTIED' | 'TRASH_EXPIRED' | 'PRUNED' | 'IMPORT';

/** Why something is done: what set it off, and what the caller said. */
export interface Why {
  readonly cause: LogCause;
  readonly reason?: string | null | undefined;
}

export interface LogEntry extends Why {
  readonly id: number;
  readonly loggedAt: Date;
  readonly userId: number;
  readonly userLogin: string;
  readonly action: LogAction;
  readonly postId: number;
  readonly postType: string;
  readonly title: string;
}

export async function logDeletion(tx: Writer, action: LogAction, done: readonly Post[], why: Why): Promise<void> {
  const { sql, viewer } = tx;
  if (why.reason && (why.reason.length > 1000 || why.reason.includes('\0'))) {
    throw badInput('"reason" must be at most 1,000 characters, with no NUL among them.');
  }
  if (done.length === 0) return;
  await sql`
    insert into deletion_log (user_id, user_login, action, cause, reason, post_id, post_type, title)
    select ${viewer.id}::bigint, ${viewer.user?.login ?? ''}::text, ${action}::text, ${why.cause}::text, ${why.reason ?? null}::text, *
    from unnest(${done.map((post) => post.id)}::bigint[], ${done.map((post) => post.type)}::text[], ${done.map((post) => post.title)}::text[])`;
}

/** The newest entries first. `before` is the ID of an entry. */
export async function readDeletionLog(
  { sql, viewer }: Scope,
  { limit, before, postId }: { limit: number; before?: number | undefined; postId?: number | undefined },
): Promise<LogEntry[]> {
  requireCapability(viewer, 'manage_options', 'read the deletion log');
  return sql<LogEntry[]>`
    select * from deletion_log
    where id < ${before ?? Number.MAX_SAFE_INTEGER} ${postId === undefined ? sql`` : sql`and post_id = ${postId}`}
    order by id desc limit ${limit}`;
}
