import { isAbstractType, isObjectType, type GraphQLSchema } from 'graphql';
import { loadVisiblePost } from '../../content/find/visible-posts.js';
import { loadVisibleTerm } from '../../content/read/visible-terms.js';
import { loadVisibleUser } from '../../content/read/visible-users.js';
import { badInput } from '../../errors.js';
import { checkLimit } from '../../query/limits.js';
import { loadProductBySku } from '../../shop/find-by-sku.js';
import { PRODUCT_TYPE_NAMES, VARIATION_TYPE_NAME } from '../../shop/product-type.js';
import type { Site } from '../../site/site.js';
import type { Scope } from '../../store/scope.js';
import type { SchemaKit } from '../builder.js';
import { typeNameOf } from '../content/node-kinds.js';
import { contentTypesOf } from '../content/post-objects.js';
import { exposedTaxonomies } from '../content/term-objects.js';
import { databaseIdOf } from '../relay/global-id.js';
import { postTypeName, termTypeName } from '../type-names.js';
import { entityKind, keysOf } from './entity-keys.js';
import { subgraphSdl } from './subgraph-sdl.js';

const LOADERS = { post: loadVisiblePost, term: loadVisibleTerm, user: loadVisibleUser };

/** The two fields that make Pressgate an Apollo Federation 2 subgraph. */
export function defineFederation({ builder, site }: SchemaKit): void {
  const representation = builder.scalarType('_Any', {
    description: "An entity's `__typename` and one of its keys.",
    serialize: (value) => value,
    parseValue: (value) => value,
  });
  const entity = builder.unionType('_Entity', {
    description: 'Whatever another subgraph can point to.',
    types: entityTypeNames(site) as 'Post'[],
    resolveType: (node, scope) => typeNameOf(node, scope) as 'Post',
  });

  let sdl: string | undefined;
  const service = builder.objectRef<GraphQLSchema>('_Service').implement({
    description: 'This subgraph.',
    fields: (t) => ({
      sdl: t.string({
        nullable: false,
        description: 'Its schema, for composition.',
        resolve: (schema) => (sdl ??= subgraphSdl(schema)),
      }),
    }),
  });

  builder.queryFields((t) => ({
    _service: t.field({
      type: service,
      nullable: false,
      description: 'For a federation gateway: this subgraph.',
      resolve: (_root, _args, _scope, info) => info.schema,
    }),
    _entities: t.field({
      type: [entity],
      nullable: { list: false, items: true },
      description:
        'For a federation gateway: entities by their keys. One that is missing or hidden from the viewer is null.',
      args: { representations: t.arg({ type: [representation], required: true, description: 'Which ones.' }) },
      resolve(_root, { representations }, scope, { schema }) {
        checkLimit('nodes', representations.length);
        return representations.map((given) => findEntity(scope, schema, given)) as never;
      },
    }),
  }));
}

const entityTypeNames = (site: Site): string[] => [
  ...contentTypesOf(site).map(postTypeName),
  ...Object.values(PRODUCT_TYPE_NAMES),
  VARIATION_TYPE_NAME,
  ...exposedTaxonomies(site).map(termTypeName),
  ...['UndeclaredContent', 'UndeclaredTerm', 'User'],
];

async function findEntity(scope: Scope, schema: GraphQLSchema, given: unknown): Promise<object | undefined> {
  const fields = (typeof given === 'object' && given !== null ? given : {}) as Record<string, unknown>;
  const type = typeof fields.__typename === 'string' ? schema.getType(fields.__typename) : undefined;
  const kind = type && entityKind(type);
  if (!kind) throw badInput('A representation needs the __typename of an entity.');
  const key = keysOf(type).find((name) => ['string', 'number'].includes(typeof fields[name]));
  if (!key) throw badInput(`A representation of ${type.name} needs one of: ${keysOf(type).join(', ')}.`);

  const value = String(fields[key]);
  const node = await (key === 'sku'
    ? loadProductBySku(scope, value)
    : LOADERS[kind](scope, databaseIdOf(value, kind) ?? 0));
  const actual = node && schema.getType(typeNameOf(node, scope));
  const fits = actual === type || (isAbstractType(type) && isObjectType(actual) && schema.isSubType(type, actual));
  return fits ? node : undefined;
}
