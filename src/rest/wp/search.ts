import { permalinkOf } from '../../content/links/permalink.js';
import { FORMAT_PREFIX, termLink } from '../../content/links/term-link.js';
import { listTerms } from '../../content/read/term-pages.js';
import { termName } from '../../content/read/visible-terms.js';
import { renderTitle } from '../../content/rendered/index.js';
import type { RestSearchHandler, RestSearchHit } from '../../hooks/catalogue/rest-types.js';
import type { Site } from '../../site/site.js';
import { listArgs, listOf, text, unlessEmpty } from '../args.js';
import { embeddable, postRoute, restTaxonomies, restTypes, termRoute } from '../links.js';
import { offsetOf, pageReply, presentAll, type Resource } from '../present.js';
import { invalidParams, RestError } from '../rest-error.js';
import { coreRoute, endpoint, type RestRoute } from '../route.js';
import { findPage } from './read-posts.js';

function postSearch(site: Site): RestSearchHandler {
  const types = restTypes(site).filter(({ name }) => name !== 'attachment');
  const all = types.map(({ name }) => name);
  return {
    type: 'post',
    subtypes: all,
    async find({ search, subtypes, include, exclude, offset, limit }, scope) {
      const args = {
        s: search ?? '',
        post_type: unlessEmpty([...subtypes]) ?? all,
        post__in: include,
        post__not_in: exclude,
      };
      const { rows, total } = await findPage(
        scope,
        { ...args, post_status: 'publish', ignore_sticky_posts: true },
        offset,
        limit,
      );
      const hits = rows.map(async (post): Promise<RestSearchHit> => {
        const type = site.postTypes.get(post.type);
        const [title, url] = await Promise.all([renderTitle(scope, post), permalinkOf(scope, post)]);
        return {
          id: post.id,
          title,
          url,
          type: 'post',
          subtype: post.type,
          route: type && (await postRoute(scope, type, post)),
        };
      });
      return { hits: await Promise.all(hits), total };
    },
  };
}

function termSearch(site: Site): RestSearchHandler {
  const all = restTaxonomies(site).map(({ name }) => name);
  return {
    type: 'term',
    subtypes: all,
    async find({ search, subtypes, include, exclude, offset, limit }, scope) {
      const filter = { taxonomies: unlessEmpty([...subtypes]) ?? all, search, include, exclude };
      const page = await listTerms(scope, filter, { first: limit, offset });
      const hits = page.nodes.map(async (term): Promise<RestSearchHit> => {
        const taxonomy = site.taxonomies.get(term.taxonomy);
        const route = taxonomy && (await termRoute(scope, taxonomy, term));
        return { id: term.id, title: term.name, url: await termLink(scope, term), type: term.taxonomy, route };
      });
      return { hits: await Promise.all(hits), total: await page.total() };
    },
  };
}

const FORMAT_SEARCH: RestSearchHandler = {
  type: 'post-format',
  subtypes: [],
  async find({ search = '', offset, limit }, scope) {
    const { nodes } = await listTerms(scope, { taxonomies: ['post_format'] }, {});
    const found = nodes.filter((term) => termName(term).toLowerCase().includes(search.toLowerCase()));
    const hits = found.slice(offset, offset + limit).map(async (term) => ({
      id: term.slug.replace(FORMAT_PREFIX, ''),
      title: termName(term),
      url: await termLink(scope, term),
      type: 'post-format',
    }));
    return { hits: await Promise.all(hits), total: found.length };
  },
};

const HIT: Resource<RestSearchHit> = {
  fields: Object.fromEntries(
    (['id', 'title', 'url', 'type', 'subtype'] as const).map((name) => [name, ['embed', (hit) => hit[name]]]),
  ),
  links: ({ route }) => ({ self: route !== undefined && embeddable(route), collection: { route: '/wp/v2/search' } }),
};

const search = endpoint({
  methods: ['GET'],
  args: { ...listArgs, type: text.default('post'), subtype: listOf(text).default(['any']) },
  async handle(params, request, scope) {
    const { context, page, per_page: limit } = params;
    const builtIn = [postSearch(scope.site), termSearch(scope.site), FORMAT_SEARCH];
    const handlers = await scope.hooks.applyFilters(scope, 'wp_rest_search_handlers', builtIn);
    const handler = handlers.find(({ type }) => type === params.type);
    if (!handler) throw invalidParams({ type: `type: must be one of ${handlers.map(({ type }) => type).join(', ')}` });
    const subtypes = params.subtype.includes('any') ? [] : params.subtype;
    if (!subtypes.every((subtype) => handler.subtypes.includes(subtype))) {
      throw invalidParams({ subtype: `subtype: must be among ${['any', ...handler.subtypes].join(', ')}` });
    }
    const { hits, total } = await handler.find({ ...params, subtypes, offset: offsetOf(params), limit }, scope);
    if (total > 0 && page > Math.ceil(total / limit)) {
      throw new RestError('rest_search_invalid_page_number', `There is no page ${page} of results.`, 400);
    }
    return pageReply(request, params, await presentAll(HIT, hits, { scope, request, context }), total);
  },
});

export const searchRoute = (): RestRoute => coreRoute('search', search);
