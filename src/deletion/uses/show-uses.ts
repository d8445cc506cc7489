import { editablePosts, visiblePosts } from '../../content/find/visible-posts.js';
import type { Post } from '../../db/rows.js';
import { comments } from '../../store/comments.js';
import { defineLoader, oneEach } from '../../store/loader.js';
import { posts } from '../../store/posts.js';
import type { Scope } from '../../store/scope.js';
import { terms } from '../../store/terms.js';
import { users } from '../../store/users.js';
import { findUses } from './find-uses.js';
import type { Use, Uses } from './use.js';

/** A use that the viewer may see. */
export interface ShownUse extends Use {
  /** A post's type or a term's taxonomy. */
  readonly holderType: string | null;
  /** The holder's title or name. */
  readonly label: string;
}

export interface Usage {
  readonly uses: readonly ShownUse[];
  readonly hiddenCount: number;
  readonly totalCount: number;
  readonly complete: boolean;
}

type PostAccess = Pick<Post, 'id' | 'type' | 'title'> & { editable: boolean; open: boolean };
type Naming = Pick<ShownUse, 'holderType' | 'label'> | undefined;

const PUBLIC_FIELDS = ['title', 'content', 'excerpt', 'parent', 'description'];

const loadAccess = defineLoader(async (scope, ids: readonly number[]) => {
  const rows = await scope.sql<PostAccess[]>`
    select p.id, p.type, p.title, (${editablePosts(scope, 'p')}) as editable, p.password = '' as open
    from posts p where p.id = any(${ids}::bigint[]) and ${visiblePosts(scope, 'p')}`;
  return oneEach(ids, rows, (row) => row.id);
});

const loadUses = defineLoader(async (scope, ids: readonly number[]) => {
  const attachments = (await Promise.all(ids.map((id) => posts.load(scope, id)))).flatMap((post) => post ?? []);
  const found = await findUses(scope, attachments);
  const byId = new Map(attachments.map(({ id }, index) => [id, found[index]]));
  return ids.map((id): Uses => byId.get(id) ?? { uses: [], complete: true });
});

/** Where an attachment is used, as this viewer may know it. Batched. */
export const usageOf = async (scope: Scope, id: number): Promise<Usage> => showUses(scope, await loadUses(scope, id));

/** Names the uses that the viewer may see, and counts the others. */
export async function showUses(scope: Scope, { uses, complete }: Uses): Promise<Usage> {
  const namings = await Promise.all(uses.map((use) => nameHolder(scope, use)));
  const shown = uses.flatMap((use, index) => (namings[index] ? [{ ...use, ...namings[index] }] : []));
  return { uses: shown, hiddenCount: uses.length - shown.length, totalCount: uses.length, complete };
}

async function nameHolder(scope: Scope, use: Use): Promise<Naming> {
  const { viewer, site } = scope;
  // Custom fields are private, even on a post that anyone can read.
  const isPublicField = PUBLIC_FIELDS.includes(use.field) || use.kind === 'FEATURED' || use.kind === 'GALLERY';
  const named = (allowed: boolean | undefined, label = use.holderName, holderType: string | null = null): Naming =>
    allowed ? { label, holderType } : undefined;
  switch (use.holderKind) {
    case 'post': {
      const post = await loadAccess(scope, use.holderId);
      return post && named(post.editable || (post.open && isPublicField), post.title, post.type);
    }
    case 'term': {
      const term = await terms.load(scope, use.holderId);
      const isPublic = term && site.taxonomies.get(term.taxonomy)?.public;
      return (
        term &&
        named(
          isPublic ? isPublicField || viewer.can('manage_categories') : viewer.can('manage_options'),
          term.name,
          term.taxonomy,
        )
      );
    }
    case 'comment': {
      const comment = await comments.load(scope, use.holderId);
      const post = comment && (await loadAccess(scope, comment.postId));
      const isPublic =
        post?.open && isPublicField && comment?.approved === '1' && ['', 'comment', 'review'].includes(comment.type);
      return named(
        isPublic || viewer.can('manage_options') || (post?.editable && viewer.can('moderate_comments')),
        post?.title,
      );
    }
    case 'user':
      return named(
        viewer.can('list_users') || use.holderId === viewer.id,
        (await users.load(scope, use.holderId))?.displayName,
      );
    case 'service':
    case 'plugin':
      return named(viewer.can('upload_files'));
    case 'option':
    case 'table':
      return named(viewer.can('manage_options'));
  }
}
