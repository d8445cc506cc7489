import { isAbstractType, isObjectType, type GraphQLSchema } from 'graphql';
import { loadVisiblePost } from '../../content/find/visible-posts.js';
import { loadVisibleTerm } from '../../content/read/visible-terms.js';
import { loadVisibleUser } from '../../content/read/visible-users.js';
import { badInput, PressgateError } from '../../errors.js';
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

/** A gateway asks for all the entities of a reply at once, as for 100 orders with 100 lines each. */
const MOST_ENTITIES = 10_000;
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
        checkCount(representations.length);
        return representations.map((given) => findEntity(scope, schema, given)) as never;
      },
    }),
  }));
}

function checkCount(count: number): void {
  if (count <= MOST_ENTITIES) return;
  const message = `A gateway may ask for at most ${MOST_ENTITIES.toLocaleString('en-US')} entities at once. Ask it for smaller pages.`;
  throw new PressgateError('LIMIT_EXCEEDED', message, { limit: 'nodes', max: MOST_ENTITIES });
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
  // A gateway passes on the null of a key that may be one, such as the SKU of a product without any.
  if (!key && keysOf(type).some((name) => fields[name] === null)) return undefined;
  if (!key) throw badInput(`A representation of ${type.name} needs one of: ${keysOf(type).join(', ')}.`);

  const value = String(fields[key]);
  if (value.includes('\0')) return undefined; // PostgreSQL would refuse the whole batch
  const node = await (key === 'sku'
    ? loadProductBySku(scope, value)
    : LOADERS[kind](scope, databaseIdOf(value, kind) ?? 0));
  const actual = node && schema.getType(typeNameOf(node, scope));
  const fits = actual === type || (isAbstractType(type) && isObjectType(actual) && schema.isSubType(type, actual));
  return fits ? node : undefined;
}
