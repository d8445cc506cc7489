import { loadVisiblePost } from '../../content/find/visible-posts.js';
import { locate } from '../../content/links/locate.js';
import { menuLocationsOf } from '../../content/read/menu-locations.js';
import { listMenuItems, loadVisibleMenu, type MenuItem } from '../../content/read/menus.js';
import { withOriginal } from '../../content/read/revisions.js';
import { visibleRoles } from '../../content/read/user-profile.js';
import { loadVisibleComment } from '../../content/read/visible-comments.js';
import { findTerm, loadVisibleTerm } from '../../content/read/visible-terms.js';
import { findUser, loadVisibleUser } from '../../content/read/visible-users.js';
import type { Term, User } from '../../db/rows.js';
import { badInput } from '../../errors.js';
import type { Scope } from '../../store/scope.js';
import type { SchemaKit } from '../builder.js';
import { databaseIdOf, decodeGlobalId } from '../relay/global-id.js';
import { enumValueName, lowerFirst, termTypeName, type AnyNode } from '../type-names.js';
import { exposedPostTypes } from './content-model.js';
import { taxonomyEnum } from './enums.js';
import { idArguments, idTypeEnum, rowIdOf, type IdType, type NodeRequest } from './id-arguments.js';
import { isPost, isTerm, isUser } from './node-kinds.js';
import { SETTINGS_KIND, settingsNode } from './settings.js';
import { exposedTaxonomies } from './term-objects.js';

const findMenuItem = async (scope: Scope, id: number): Promise<MenuItem | undefined> =>
  (await listMenuItems(scope)).find((item) => item.id === id);

/** The node with a global ID, if the viewer may read it. */
export async function lookUpNode(scope: Scope, id: string): Promise<AnyNode | undefined> {
  const decoded = decodeGlobalId(id);
  if (!decoded) throw badInput(`"${id}" is not a global ID. Use the "id" field of a node.`);
  const { kind, key } = decoded;
  const rowId = databaseIdOf(key, 'post') ?? 0;
  const named = ({ name }: { name: string }): boolean => name === key;
  switch (kind) {
    case 'post': {
      const post = await loadVisiblePost(scope, rowId);
      return post && post.type !== 'nav_menu_item' ? withOriginal(scope, post) : findMenuItem(scope, rowId);
    }
    case 'term':
      return (await loadVisibleTerm(scope, rowId)) ?? loadVisibleMenu(scope, rowId);
    case 'user':
      return loadVisibleUser(scope, rowId);
    case 'comment':
      return loadVisibleComment(scope, rowId);
    case 'comment_author':
      return loadVisibleComment(scope, rowId).then((comment) => comment && { guestOf: comment });
    case 'post_type':
      return exposedPostTypes(scope.site).find(named);
    case 'taxonomy':
      return exposedTaxonomies(scope.site).find(named);
    case 'user_role':
      return visibleRoles(scope).find(named);
    default:
      return kind === SETTINGS_KIND ? settingsNode(key) : undefined;
  }
}

async function findTermByType(
  scope: Scope,
  request: NodeRequest,
  taxonomy: string | undefined,
): Promise<Term | undefined> {
  const { id, idType } = request;
  if (idType === 'URI') {
    const found = await locate(scope, id);
    return found && isTerm(found) ? found : undefined;
  }
  if (idType !== 'SLUG' && idType !== 'NAME') return loadVisibleTerm(scope, rowIdOf(request, 'term'));
  if (!taxonomy) throw badInput(`Give "taxonomy" too: a term's ${idType.toLowerCase()} is only unique within one.`);
  return findTerm(scope, taxonomy, idType === 'SLUG' ? 'slug' : 'name', id);
}

async function lookUpTerm(scope: Scope, request: NodeRequest, taxonomy?: string): Promise<Term | undefined> {
  const term = await findTermByType(scope, request, taxonomy);
  return taxonomy === undefined || term?.taxonomy === taxonomy ? term : undefined;
}

async function lookUpUser(scope: Scope, request: NodeRequest): Promise<User | undefined> {
  const { id, idType } = request;
  if (idType === 'URI') {
    const found = await locate(scope, id);
    return found && isUser(found) ? found : undefined;
  }
  if (idType === 'SLUG') return findUser(scope, 'slug', id);
  if (idType === 'EMAIL' || idType === 'USERNAME') return findUser(scope, idType === 'EMAIL' ? 'email' : 'login', id);
  return loadVisibleUser(scope, rowIdOf(request, 'user'));
}

async function menuIdOf(scope: Scope, request: NodeRequest): Promise<number | undefined> {
  const { id, idType } = request;
  if (idType === 'SLUG' || idType === 'NAME')
    return (await findTerm(scope, 'nav_menu', idType === 'SLUG' ? 'slug' : 'name', id))?.id;
  if (idType !== 'LOCATION') return rowIdOf(request, 'term');
  return [...menuLocationsOf(scope.site)].find(([location]) => enumValueName(location) === enumValueName(id))?.[1];
}

const TERM_IDS: IdType[] = ['URI', 'SLUG', 'NAME'];

/** The root fields that give one node, apart from those for posts and for the content model. */
export function defineNodeLookups(kit: SchemaKit): void {
  function define(
    field: string,
    type: string,
    idType: [name: string, more?: IdType[]],
    find: (scope: Scope, request: NodeRequest) => Promise<object | undefined>,
  ): void {
    const ways = idTypeEnum(kit, ...idType);
    kit.builder.queryField(field, (t) =>
      t.field({
        type: type as 'Node',
        description: `One ${type}.`,
        args: idArguments(t, ways),
        resolve: (_root, args, scope) => find(scope, args),
      }),
    );
  }

  for (const taxonomy of exposedTaxonomies(kit.site)) {
    const type = termTypeName(taxonomy);
    define(lowerFirst(type), type, [`${type}IdType`, TERM_IDS], (scope, request) =>
      lookUpTerm(scope, request, taxonomy.name),
    );
  }
  define('user', 'User', ['UserNodeIdTypeEnum', ['URI', 'SLUG', 'EMAIL', 'USERNAME']], lookUpUser);
  define('comment', 'Comment', ['CommentNodeIdTypeEnum'], (scope, request) =>
    loadVisibleComment(scope, rowIdOf(request, 'comment')),
  );
  define('menuItem', 'MenuItem', ['MenuItemNodeIdTypeEnum'], (scope, request) =>
    findMenuItem(scope, rowIdOf(request, 'post')),
  );
  define('menu', 'Menu', ['MenuNodeIdTypeEnum', ['SLUG', 'NAME', 'LOCATION']], async (scope, request) =>
    loadVisibleMenu(scope, (await menuIdOf(scope, request)) ?? 0),
  );

  const termIdType = idTypeEnum(kit, 'TermNodeIdTypeEnum', TERM_IDS);
  kit.builder.queryFields((t) => ({
    node: t.field({
      type: 'Node',
      description: 'Any node, by its global ID.',
      args: { id: t.arg.id({ description: 'The global ID.' }) },
      resolve: (_root, { id }, scope) => (id ? lookUpNode(scope, id) : null),
    }),
    nodeByUri: t.field({
      type: 'UniformResourceIdentifiable',
      description:
        'What the site shows at an address: a post, a term, an author, a comment, or a post type for its archive.',
      args: { uri: t.arg.string({ required: true, description: 'The address, or the path in it.' }) },
      async resolve(_root, { uri }, scope) {
        const found = await locate(scope, uri);
        return found && isPost(found) ? withOriginal(scope, found) : found;
      },
    }),
    termNode: t.field({
      type: 'TermNode',
      description: 'One term of any taxonomy.',
      args: {
        ...idArguments(t, termIdType),
        taxonomy: t.arg({ type: taxonomyEnum(kit), description: 'Its taxonomy. Needed with a slug or a name.' }),
      },
      resolve: (_root, args, scope) => lookUpTerm(scope, args, args.taxonomy ?? undefined),
    }),
    userRole: t.field({
      type: 'UserRole',
      description: "One role: any for who may list users, or else one of the viewer's own.",
      args: { id: t.arg.id({ required: true, description: 'Its global ID.' }) },
      resolve: (_root, { id }, scope) => visibleRoles(scope).find(({ name }) => name === decodeGlobalId(id)?.key),
    }),
  }));
}
