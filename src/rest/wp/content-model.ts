import { hasRight } from '../../content/write/post-permissions.js';
import { hasTermRight, termCapability } from '../../content/write/term-permissions.js';
import { capabilityFor, type PostRight } from '../../site/post-rights.js';
import type { PostType } from '../../site/post-types.js';
import type { Taxonomy } from '../../site/taxonomies.js';
import type { Scope } from '../../store/scope.js';
import { contextArg, text } from '../args.js';
import { restBase, restTaxonomies, restTypes, taxonomyRoute, typeRoute } from '../links.js';
import { present, type Resource } from '../present.js';
import { forbidden, RestError } from '../rest-error.js';
import { coreRoute, endpoint, reply, type RestRoute } from '../route.js';

const POST_RIGHTS = [
  'publish',
  'read_private',
  ...['edit', 'delete'].flatMap((verb) => ['', '_others', '_published', '_private'].map((whose) => verb + whose)),
] as PostRight[];
const TERM_RIGHTS = ['manage', 'edit', 'delete', 'assign'] as const;

const TYPE: Resource<PostType> = {
  fields: {
    capabilities: [
      'edit',
      ({ name }, { scope }) =>
        Object.fromEntries(POST_RIGHTS.map((right) => [`${right}_posts`, capabilityFor(scope.site, name, right)])),
    ],
    description: ['view', () => ''],
    hierarchical: ['view', (type) => type.hierarchical],
    has_archive: ['view', (type) => type.hasArchive],
    viewable: ['edit', (type) => type.public],
    name: ['embed', (type) => type.label],
    slug: ['embed', (type) => type.name],
    supports: ['edit', (type) => Object.fromEntries(type.supports.map((feature) => [feature, true]))],
    taxonomies: ['view', (type, { scope }) => restTaxonomies(scope.site, type.name).map(({ name }) => name)],
    rest_base: ['embed', restBase],
    rest_namespace: ['embed', () => 'wp/v2'],
  },
  links: async (type, { scope }) => ({
    collection: { route: '/wp/v2/types' },
    'wp:items': { route: await typeRoute(scope, type) },
  }),
};

const TAXONOMY: Resource<Taxonomy> = {
  fields: {
    capabilities: [
      'edit',
      (taxonomy) => Object.fromEntries(TERM_RIGHTS.map((right) => [`${right}_terms`, termCapability(taxonomy, right)])),
    ],
    name: ['embed', (taxonomy) => taxonomy.label],
    slug: ['embed', (taxonomy) => taxonomy.name],
    description: ['view', () => ''],
    types: ['view', (taxonomy) => taxonomy.postTypes],
    hierarchical: ['view', (taxonomy) => taxonomy.hierarchical],
    rest_base: ['embed', restBase],
    rest_namespace: ['embed', () => 'wp/v2'],
  },
  links: async (taxonomy, { scope }) => ({
    collection: { route: '/wp/v2/taxonomies' },
    'wp:items': { route: await taxonomyRoute(scope, taxonomy) },
  }),
};

interface Status {
  name: string;
  label: string;
}

const STATUSES = Object.entries({
  publish: 'Published',
  future: 'Scheduled',
  draft: 'Draft',
  pending: 'Pending',
  private: 'Private',
  trash: 'Trash',
}).map(([name, label]): Status => ({ name, label }));

const STATUS: Resource<Status> = {
  fields: {
    name: ['embed', (status) => status.label],
    private: ['edit', ({ name }) => name === 'private'],
    protected: ['edit', ({ name }) => ['future', 'draft', 'pending'].includes(name)],
    public: ['view', ({ name }) => name === 'publish'],
    queryable: ['view', ({ name }) => name === 'publish'],
    show_in_list: ['edit', ({ name }) => name !== 'trash'],
    slug: ['embed', (status) => status.name],
    date_floating: ['view', ({ name }) => name === 'draft' || name === 'pending'],
  },
  links: ({ name }) => ({ archives: { route: name === 'publish' ? '/wp/v2/posts' : `/wp/v2/posts?status=${name}` } }),
};

/** A short list that is answered as an object by name. */
interface Catalogue<Item> {
  readonly base: string;
  readonly noun: string;
  readonly resource: Resource<Item>;
  all(scope: Scope, type?: string): readonly Item[];
  mayEdit(scope: Scope, item: Item): boolean;
  isPublic?(item: Item): boolean;
}

function catalogueRoutes<Item extends { name: string }>(catalogue: Catalogue<Item>): RestRoute[] {
  const { base, noun, resource } = catalogue;
  const shows = (scope: Scope, item: Item, context: string): boolean =>
    (context !== 'edit' && (catalogue.isPublic?.(item) ?? true)) || catalogue.mayEdit(scope, item);
  const list = endpoint({
    methods: ['GET'],
    args: { ...contextArg, ...(noun === 'taxonomy' && { type: text.optional() }) },
    async handle({ context, ...params }, request, scope) {
      const items = catalogue
        .all(scope, (params as { type?: string }).type)
        .filter((item) => shows(scope, item, context));
      if (context === 'edit' && items.length === 0) throw forbidden(scope, 'rest_cannot_view', `edit ${base}`);
      const entries = items.map(
        async (item) => [item.name, await present(resource, item, { scope, request, context })] as const,
      );
      return reply(Object.fromEntries(await Promise.all(entries)));
    },
  });
  const read = endpoint({
    methods: ['GET'],
    args: { ...contextArg, [noun]: text },
    async handle(params, request, scope) {
      const { context } = params;
      const name = (params as Record<string, string>)[noun];
      const item = catalogue.all(scope).find((candidate) => candidate.name === name);
      if (!item) throw new RestError(`rest_${noun}_invalid`, `There is no ${noun} "${name}".`, 404);
      if (!shows(scope, item, context)) {
        throw forbidden(
          scope,
          context === 'edit' ? 'rest_forbidden_context' : `rest_cannot_read_${noun}`,
          `see this ${noun}`,
        );
      }
      return reply(await present(resource, item, { scope, request, context }));
    },
  });
  return [coreRoute(base, list), coreRoute(`${base}/(?P<${noun}>[\\w-]+)`, read)];
}

export const modelRoutes = (): RestRoute[] => [
  ...catalogueRoutes({
    base: 'types',
    noun: 'type',
    resource: TYPE,
    all: ({ site }) => restTypes(site),
    mayEdit: (scope, type) => hasRight(scope, type.name, 'edit'),
  }),
  ...catalogueRoutes({
    base: 'taxonomies',
    noun: 'taxonomy',
    resource: TAXONOMY,
    all: ({ site }, type) => restTaxonomies(site, type),
    mayEdit: (scope, taxonomy) => hasTermRight(scope, taxonomy, 'assign'),
  }),
  ...catalogueRoutes({
    base: 'statuses',
    noun: 'status',
    resource: STATUS,
    all: () => STATUSES,
    mayEdit: (scope) => restTypes(scope.site).some((type) => hasRight(scope, type.name, 'edit')),
    isPublic: ({ name }) => name === 'publish',
  }),
];
