import { z } from 'zod';

const graphqlName = z.string().regex(/^[A-Za-z][A-Za-z0-9_]*$/, 'must be a GraphQL name, such as "book"');

export const POST_FEATURES = [
  'title',
  'editor',
  'author',
  'thumbnail',
  'excerpt',
  'comments',
  'trackbacks',
  'revisions',
  'page-attributes',
] as const;

const postType = z.strictObject({
  single: graphqlName,
  plural: graphqlName,
  label: z.string().optional(),
  description: z.string().optional(),
  hierarchical: z.boolean().default(false),
  hasArchive: z.union([z.boolean(), z.string()], 'must be true, false or a slug').default(false),
  rewriteSlug: z.string().optional(),
  withFront: z.boolean().default(true),
  excludeFromSearch: z.boolean().default(false),
  capabilityType: z.string().default('post'),
  supports: z.array(z.enum(POST_FEATURES)).optional(),
});

const taxonomy = z.strictObject({
  single: graphqlName,
  plural: graphqlName,
  label: z.string().optional(),
  description: z.string().optional(),
  hierarchical: z.boolean().default(false),
  rewriteSlug: z.string().optional(),
  withFront: z.boolean().default(true),
  hierarchicalRewrite: z.boolean().default(false),
  postTypes: z.array(z.string()),
});

export const contentSettings = {
  postTypes: z.record(z.string(), postType).default({}),
  taxonomies: z.record(z.string(), taxonomy).default({}),
  menuLocations: z.array(z.string()).default([]),
  publicMetaKeys: z.array(z.string()).default([]),
  maxPageSize: z.int().positive().default(100),
};
