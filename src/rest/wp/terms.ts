import { z } from 'zod';
import { loadVisiblePost } from '../../content/find/visible-posts.js';
import { termLink } from '../../content/links/term-link.js';
import { listTerms, type TermFilter } from '../../content/read/term-pages.js';
import { loadVisibleTerm } from '../../content/read/visible-terms.js';
import { deleteTerm } from '../../content/write/delete-term.js';
import { createTerm, updateTerm, type TermInput } from '../../content/write/save-term.js';
import { hasTermRight } from '../../content/write/term-permissions.js';
import type { Term } from '../../db/rows.js';
import type { Taxonomy } from '../../site/taxonomies.js';
import { posts } from '../../store/posts.js';
import type { Scope } from '../../store/scope.js';
import {
  contextArg,
  flag,
  id,
  listArgs,
  listOf,
  meta,
  metaChanges,
  offsetArg,
  orderArg,
  text,
  unlessEmpty,
} from '../args.js';
import { embeddable, restBase, restTypes, taxonomyRoute, termRoute, typeRoute } from '../links.js';
import { createdReply, deletedReply, listReply, pagingOf, present, publicMeta, type Resource } from '../present.js';
import { forbidden, requireForce, RestError } from '../rest-error.js';
import { coreRoute, EDITING, endpoint, ID, reply, type RestRoute } from '../route.js';

const termResource = (taxonomy: Taxonomy): Resource<Term> => ({
  fields: {
    id: ['embed', (term) => term.id],
    count: ['view', (term) => term.count],
    description: ['view', (term) => term.description],
    link: ['embed', (term, { scope }) => termLink(scope, term)],
    name: ['embed', (term) => term.name],
    slug: ['embed', (term) => term.slug],
    taxonomy: ['embed', (term) => term.taxonomy],
    parent: ['view', (term) => (taxonomy.hierarchical ? term.parentId : undefined)],
    meta: ['view', (term, { scope }) => publicMeta(scope, 'term', term.id)],
  },
  async links(term, { scope }) {
    const collection = await taxonomyRoute(scope, taxonomy);
    const lists = restTypes(scope.site)
      .filter((type) => taxonomy.postTypes.includes(type.name))
      .map(async (type) => ({ route: `${await typeRoute(scope, type)}?${restBase(taxonomy)}=${term.id}` }));
    return {
      self: { route: await termRoute(scope, taxonomy, term) },
      collection: { route: collection },
      about: { route: `/wp/v2/taxonomies/${taxonomy.name}` },
      up: term.parentId !== 0 && embeddable(`${collection}/${term.parentId}`),
      'wp:post_type': await Promise.all(lists),
    };
  },
});

const FILTERS = {
  ...listArgs,
  ...offsetArg,
  order: orderArg('asc'),
  orderby: z.enum(['id', 'include', 'name', 'slug', 'term_group', 'description', 'count']).default('name'),
  hide_empty: flag.default(false),
  parent: id.optional(),
  post: id.optional(),
  slug: listOf(text).optional(),
};

// What is not asked for stays undefined, which lets a post's terms come from the look-up that its fields made.
const toFilter = ({ name }: Taxonomy, { orderby, ...params }: z.output<z.ZodObject<typeof FILTERS>>): TermFilter => ({
  taxonomies: [name],
  postId: params.post || undefined,
  parent: params.parent,
  include: unlessEmpty(params.include),
  exclude: unlessEmpty(params.exclude),
  slugs: params.slug,
  search: params.search,
  hideEmpty: params.hide_empty || undefined,
  orderby: orderby === 'name' ? undefined : orderby === 'id' ? 'term_id' : orderby,
  descending: params.order === 'desc' || undefined,
});

const FIELDS = {
  name: text.optional(),
  slug: text.optional(),
  description: text.optional(),
  parent: id.optional(),
  meta,
};

const toInput = ({ name, slug, description, ...params }: z.output<z.ZodObject<typeof FIELDS>>): TermInput => ({
  ...{ name, slug, description },
  parentId: params.parent,
  meta: metaChanges(params.meta),
});

async function checkPost(scope: Scope, taxonomy: Taxonomy, postId: number): Promise<void> {
  const post = await loadVisiblePost(scope, postId);
  if (post && taxonomy.postTypes.includes(post.type)) return;
  if (await posts.load(scope, postId))
    throw forbidden(scope, 'rest_forbidden_context', `see these terms of post ${postId}`);
  throw new RestError('rest_post_invalid_id', `There is no post with the ID ${postId}.`, 400);
}

export function termRoutes(taxonomy: Taxonomy): RestRoute[] {
  const resource = termResource(taxonomy);
  const missing = 'rest_term_invalid';

  function checkContext(scope: Scope, context: string): void {
    if (context !== 'edit' || hasTermRight(scope, taxonomy, 'edit')) return;
    throw forbidden(scope, 'rest_forbidden_context', `edit terms in "${taxonomy.name}"`);
  }
  async function termAt(scope: Scope, termId: number): Promise<Term> {
    const term = await loadVisibleTerm(scope, termId);
    if (term?.taxonomy === taxonomy.name) return term;
    throw new RestError(missing, `There is no term with the ID ${termId} in "${taxonomy.name}".`, 404);
  }

  const list = endpoint({
    methods: ['GET'],
    args: FILTERS,
    async handle(params, request, scope) {
      checkContext(scope, params.context);
      if (params.post) await checkPost(scope, taxonomy, params.post);
      return listReply(
        resource,
        await listTerms(scope, toFilter(taxonomy, params), pagingOf(params)),
        params,
        request,
        scope,
      );
    },
  });
  const create = endpoint({
    methods: ['POST'],
    allowBatch: true,
    codes: { refused: 'rest_cannot_create' },
    args: { ...FIELDS, name: text },
    async handle(params, request, scope) {
      const term = await createTerm(scope, taxonomy.name, toInput(params));
      return createdReply(request, await present(resource, term, { scope, request, context: 'edit' }), term.id);
    },
  });
  const read = endpoint({
    methods: ['GET'],
    args: { id, ...contextArg },
    async handle({ id: termId, context }, request, scope) {
      const term = await termAt(scope, termId);
      checkContext(scope, context);
      return reply(await present(resource, term, { scope, request, context }));
    },
  });
  const update = endpoint({
    methods: EDITING,
    allowBatch: true,
    codes: { refused: 'rest_cannot_update', missing },
    args: { id, ...FIELDS },
    async handle(params, request, scope) {
      const term = await updateTerm(scope, taxonomy.name, params.id, toInput(params));
      return reply(await present(resource, term, { scope, request, context: 'edit' }));
    },
  });
  const remove = endpoint({
    methods: ['DELETE'],
    allowBatch: true,
    codes: { refused: 'rest_cannot_delete', missing },
    args: { id, force: flag.default(false) },
    async handle({ id: termId, force }, request, scope) {
      const previous = await present(resource, await termAt(scope, termId), { scope, request, context: 'view' });
      if (hasTermRight(scope, taxonomy, 'delete')) requireForce(force, 'A term');
      await deleteTerm(scope, taxonomy.name, termId);
      return deletedReply(previous);
    },
  });
  return [coreRoute(restBase(taxonomy), list, create), coreRoute(`${restBase(taxonomy)}/${ID}`, read, update, remove)];
}
