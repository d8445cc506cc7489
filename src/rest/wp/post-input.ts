import { z } from 'zod';
import type { PostInput, TermAssignment } from '../../content/write/post-input.js';
import { POST_FORMATS } from '../../content/write/post-terms.js';
import type { PostType } from '../../site/post-types.js';
import type { Site } from '../../site/site.js';
import { dateTime, flag, id, integer, listOf, meta, metaChanges, openOrClosed, rawText, text } from '../args.js';
import { restBase, restTaxonomies } from '../links.js';
import { hasFeature } from './post-resource.js';

const FIELDS = {
  date: dateTime.optional(),
  date_gmt: dateTime.optional(),
  slug: text.optional(),
  status: text.optional(),
  password: text.optional(),
  title: rawText,
  content: rawText,
  excerpt: rawText,
  author: id.optional(),
  featured_media: id.optional(),
  parent: id.optional(),
  menu_order: integer.optional(),
  comment_status: openOrClosed,
  ping_status: openOrClosed,
  sticky: flag.optional(),
  format: z.enum(POST_FORMATS).optional(),
  template: text.optional(),
  meta,
};

/** The fields that a type's posts can be given. Those that it lacks are never read, and so stay undefined. */
export function inputArgs(site: Site, type: PostType): typeof FIELDS {
  const lacks: Record<string, boolean> = {
    password: type.name === 'attachment',
    content: !hasFeature(type, 'editor'),
    excerpt: !hasFeature(type, 'excerpt'),
    author: !hasFeature(type, 'author'),
    featured_media: !hasFeature(type, 'thumbnail'),
    menu_order: !hasFeature(type, 'page-attributes'),
    parent: !type.hierarchical,
    sticky: type.name !== 'post',
    format: type.name !== 'post',
  };
  return Object.fromEntries([
    ...restTaxonomies(site, type.name).map((taxonomy) => [restBase(taxonomy), listOf(id).optional()]),
    ...Object.entries(FIELDS).filter(([name]) => !lacks[name]),
  ]) as typeof FIELDS;
}

export function toPostInput(site: Site, type: PostType, params: z.output<z.ZodObject<typeof FIELDS>>): PostInput {
  const { date, slug, status, password, title, content, excerpt, sticky, template, format } = params;
  const terms: Record<string, TermAssignment> = format ? { post_format: { terms: [{ slug: format }] } } : {};
  for (const taxonomy of restTaxonomies(site, type.name)) {
    const given = (params as Record<string, unknown>)[restBase(taxonomy)] as number[] | undefined;
    if (given) terms[taxonomy.name] = { terms: given.map((termId) => ({ id: termId })) };
  }
  return {
    ...{ date, slug, status, password, title, content, excerpt, sticky, template, terms },
    dateGmt: params.date_gmt,
    authorId: params.author || undefined,
    featuredImageId: params.featured_media,
    parentId: params.parent,
    menuOrder: params.menu_order,
    commentStatus: params.comment_status,
    pingStatus: params.ping_status,
    meta: metaChanges(params.meta),
  };
}
