import { permalinkOf } from '../../content/links/permalink.js';
import { FORMAT_PREFIX } from '../../content/links/term-link.js';
import { idInMeta } from '../../content/read/post-relations.js';
import { loadPostTerms } from '../../content/read/post-terms.js';
import { renderContent, renderExcerpt, renderTitle } from '../../content/rendered/index.js';
import { isLocked } from '../../content/rendered/password.js';
import type { Post, Timestamp } from '../../db/rows.js';
import { slugify } from '../../formats/slug.js';
import type { PostFeature, PostType } from '../../site/post-types.js';
import type { Site } from '../../site/site.js';
import { toInstant, toTimestamp } from '../../site/time.js';
import { loadMeta } from '../../store/meta.js';
import type { Scope } from '../../store/scope.js';
import { embeddable, postRoute, restBase, restTaxonomies, taxonomyRoute, typeRoute, type Links } from '../links.js';
import { isoDate, publicMeta, textOf, type Fields, type Resource, type View } from '../present.js';

const featuredId = async (scope: Scope, post: Post): Promise<number> =>
  (await idInMeta(scope, post, '_thumbnail_id')) ?? 0;

/** A draft has no UTC date, and is shown with the one that its local date stands for. */
const gmt = ({ site }: Scope, stored: Timestamp | null, local: Timestamp): string =>
  isoDate(stored ?? toTimestamp(toInstant(local, site.zone)));

/** What posts of every type have, attachments too. */
const BASE_FIELDS: Fields<Post> = {
  id: ['embed', (post) => post.id],
  date: ['embed', (post) => isoDate(post.date)],
  date_gmt: ['view', (post, { scope }) => gmt(scope, post.dateGmt, post.date)],
  guid: ['view', (post, view) => textOf(view, post.guid, post.guid)],
  modified: ['view', (post) => isoDate(post.modified)],
  modified_gmt: ['view', (post, { scope }) => gmt(scope, post.modifiedGmt, post.modified)],
  slug: ['embed', (post) => post.slug],
  status: ['view', (post) => post.status],
  type: ['embed', (post) => post.type],
  link: ['embed', (post, { scope }) => permalinkOf(scope, post)],
  title: ['embed', async (post, view) => textOf(view, post.title, await renderTitle(view.scope, post))],
  template: [
    'view',
    async (post, { scope }) =>
      (await loadMeta(scope, 'post', post.id)).text('_wp_page_template')?.replace(/^default$/, '') ?? '',
  ],
  meta: [
    'view',
    (post, { scope, password }) => (isLocked(scope, post, password) ? [] : publicMeta(scope, 'post', post.id)),
  ],
  class_list: ['view', classList],
  generated_slug: ['edit', (post, { scope }) => slugify(post.title, scope.site.option('WPLANG'))],
};

const FEATURE_FIELDS: Partial<Record<PostFeature, Fields<Post>>> = {
  editor: {
    content: [
      'view',
      async (post, view) => ({
        ...textOf(view, post.content, (await renderContent(view.scope, post, { password: view.password })) ?? ''),
        protected: post.password !== '',
        block_version: view.context === 'edit' ? Number(post.content.includes('<!-- wp:')) : undefined,
      }),
    ],
  },
  excerpt: {
    excerpt: [
      'embed',
      async (post, view) => ({
        ...textOf(
          view,
          post.excerpt,
          (await renderExcerpt(view.scope, post, { password: view.password, stopAtMore: true })) ?? '',
        ),
        protected: post.password !== '',
      }),
    ],
  },
  author: { author: ['embed', (post) => post.authorId] },
  thumbnail: { featured_media: ['embed', (post, { scope }) => featuredId(scope, post)] },
  'page-attributes': { menu_order: ['view', (post) => post.menuOrder] },
  comments: {
    comment_status: ['view', (post) => post.commentStatus],
    ping_status: ['view', (post) => post.pingStatus],
  },
};

/** WordPress's REST API gives these two a little more than they support elsewhere. */
export const hasFeature = (type: PostType, feature: PostFeature): boolean =>
  type.supports.includes(feature) ||
  (type.name === 'page' && feature === 'excerpt') ||
  (type.name === 'attachment' && feature === 'thumbnail');

export function postResource(site: Site, type: PostType, own: Fields<Post> = {}): Resource<Post> {
  const features = Object.entries(FEATURE_FIELDS).filter(([feature]) => hasFeature(type, feature as PostFeature));
  const termIds = restTaxonomies(site, type.name).map((taxonomy): Fields<Post> => ({
    [restBase(taxonomy)]: [
      'view',
      async (post, { scope }) =>
        (await loadPostTerms(scope, post.id)).filter((term) => term.taxonomy === taxonomy.name).map((term) => term.id),
    ],
  }));
  const parts: (Fields<Post> | false)[] = [
    BASE_FIELDS,
    type.name !== 'attachment' && { password: ['edit', (post) => post.password] },
    ...features.map(([, fields]) => fields),
    type.hierarchical && { parent: ['view', (post) => post.parentId] },
    type.name === 'post' && {
      sticky: ['view', (post, { scope }) => scope.site.stickyPostIds.includes(post.id)],
      format: ['view', (post, { scope }) => formatOf(scope, post)],
    },
    ...termIds,
    own,
  ];
  return {
    fields: Object.fromEntries(parts.flatMap((fields) => Object.entries(fields || {}))),
    links: (post, { scope }) => postLinks(scope, type, post),
  };
}

async function formatOf(scope: Scope, post: Post): Promise<string> {
  const format = (await loadPostTerms(scope, post.id)).find((term) => term.taxonomy === 'post_format');
  return format?.slug.replace(FORMAT_PREFIX, '') ?? 'standard';
}

async function classList(post: Post, { scope, password }: View): Promise<string[]> {
  const [terms, imageId] = await Promise.all([loadPostTerms(scope, post.id), featuredId(scope, post)]);
  const locked = isLocked(scope, post, password);
  const termClasses = [...scope.site.taxonomies.values()]
    .filter((taxonomy) => taxonomy.public)
    .flatMap(({ name }) => terms.filter((term) => term.taxonomy === name))
    .map(({ taxonomy, slug, id }) => {
      const name = slug.replace(/%../g, '');
      return `${taxonomy === 'post_tag' ? 'tag' : taxonomy}-${/^(?:\d+|-*)$/.test(name) ? id : name}`;
    });
  return [
    ...[`post-${post.id}`, post.type, `type-${post.type}`, `status-${post.status}`],
    ...(post.type === 'post' ? [`format-${await formatOf(scope, post)}`] : []),
    ...(post.password ? [locked ? 'post-password-required' : 'post-password-protected'] : []),
    ...(imageId && !locked ? ['has-post-thumbnail'] : []),
    'hentry',
    ...termClasses,
  ];
}

async function postLinks(scope: Scope, type: PostType, post: Post): Promise<Links> {
  const [self, collection, imageId] = await Promise.all([
    postRoute(scope, type, post),
    typeRoute(scope, type),
    featuredId(scope, post),
  ]);
  const terms = restTaxonomies(scope.site, type.name).map(async (taxonomy) => ({
    taxonomy: taxonomy.name,
    ...embeddable(`${await taxonomyRoute(scope, taxonomy)}?post=${post.id}`),
  }));
  return {
    self: { route: self },
    collection: { route: collection },
    about: { route: `/wp/v2/types/${type.name}` },
    author: hasFeature(type, 'author') && post.authorId !== 0 && embeddable(`/wp/v2/users/${post.authorId}`),
    replies: hasFeature(type, 'comments') && embeddable(`/wp/v2/comments?post=${post.id}`),
    up: type.hierarchical && post.parentId !== 0 && embeddable(`${collection}/${post.parentId}`),
    'wp:featuredmedia': imageId !== 0 && embeddable(`/wp/v2/media/${imageId}`),
    'wp:attachment': type.name !== 'attachment' && { route: `/wp/v2/media?parent=${post.id}` },
    'wp:term': await Promise.all(terms),
  };
}
