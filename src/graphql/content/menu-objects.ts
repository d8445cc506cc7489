import type { FieldMap } from '@pothos/core';
import { decodePath } from '../../content/links/routes.js';
import { menuItemLabel, menuItemUrl, targetOf } from '../../content/read/menu-target.js';
import { loadVisibleMenu, locationsOfMenu, type MenuItem } from '../../content/read/menus.js';
import { termName } from '../../content/read/visible-terms.js';
import type { Post, Term } from '../../db/rows.js';
import type { Scope } from '../../store/scope.js';
import type { SchemaKit } from '../builder.js';
import { oneToOne } from '../relay/connection.js';
import { globalId } from '../relay/global-id.js';
import type { ObjectBuilder } from '../relay/mutation.js';
import { NULLABLE_ITEMS } from '../relay/nulls.js';
import { isExposed, postTypeName, termTypeName } from '../type-names.js';
import { menuLocationEnum } from './enums.js';
import { isPost, typeNameOf } from './node-kinds.js';
import { contentTypesOf, interfacesOf } from './post-objects.js';
import { exposedTaxonomies, isLinkable } from './term-objects.js';

function commonFields<Parent extends { id: number }>(
  kit: SchemaKit,
  t: ObjectBuilder<Parent>,
  menuIdOf: (parent: Parent) => number,
): FieldMap {
  return {
    locations: t.field({
      type: [menuLocationEnum(kit)],
      nullable: NULLABLE_ITEMS,
      description: 'The locations that the menu is put in. Null if there are none.',
      resolve(parent, _args, scope) {
        const locations = locationsOfMenu(scope, menuIdOf(parent));
        return locations.length > 0 ? locations : null;
      },
    }),
    isRestricted: t.boolean({ description: 'False: whoever sees it sees all of it.', resolve: () => false }),
  };
}

const OLD_ID = { description: 'The ID that WordPress gave it.', deprecationReason: 'Use `databaseId`.' };

/** The item's post or term, if its type is one that the schema lets a menu item lead to. */
async function linkedNode(item: MenuItem, scope: Scope): Promise<Post | Term | undefined> {
  const target = await targetOf(scope, item);
  if (!target) return undefined;
  if (isPost(target)) {
    const type = scope.site.postTypes.get(target.type);
    return type && interfacesOf(type).includes('MenuItemLinkable') ? target : undefined;
  }
  const taxonomy = scope.site.taxonomies.get(target.taxonomy);
  return taxonomy && isExposed(taxonomy) && isLinkable(taxonomy) ? target : undefined;
}

/** An address on the site without its start, and any other as it is. */
async function addressAfter(start: string, item: MenuItem, scope: Scope): Promise<string | undefined> {
  const url = await menuItemUrl(scope, item);
  const rest = url?.startsWith(start) ? url.slice(start.length) : undefined;
  return rest !== undefined && /^(?:[/?#]|$)/.test(rest) ? rest || '/' : url;
}

function defineMenuItem(kit: SchemaKit): void {
  const { builder, site } = kit;
  const linkable = builder.unionType('MenuItemObjectUnion', {
    description: 'What a menu item can lead to, apart from products.',
    types: [
      ...contentTypesOf(site)
        .filter(({ name }) => name !== 'attachment')
        .map(postTypeName),
      ...exposedTaxonomies(site).filter(isLinkable).map(termTypeName),
    ],
    resolveType: (node, scope) => typeNameOf(node, scope) as 'Post',
  });
  const connectedNode = oneToOne(kit, {
    name: 'MenuItemToMenuItemLinkable',
    node: 'MenuItemLinkable',
    description: 'The post or term that it leads to.',
    resolve: linkedNode,
  });
  const menu = oneToOne(kit, {
    name: 'MenuItemToMenu',
    node: 'Menu',
    description: 'Its menu.',
    resolve: (item: MenuItem, scope) => loadVisibleMenu(scope, item.menuId),
  });

  builder.objectType('MenuItem', {
    description: 'An entry of a menu.',
    interfaces: ['Node', 'DatabaseIdentifier'],
    fields: (t) => ({
      ...commonFields(kit, t, (item) => item.menuId),
      id: t.id({
        nullable: false,
        description: 'The ID that is unique across all types.',
        resolve: ({ id }) => globalId('post', id),
      }),
      menuItemId: t.exposeInt('id', OLD_ID),
      parentId: t.id({
        description: 'The global ID of the item that it is nested under.',
        resolve: ({ parentId }) => (parentId ? globalId('post', parentId) : null),
      }),
      parentDatabaseId: t.exposeInt('parentId', {
        description: 'The database ID of the item that it is nested under, or 0.',
      }),
      order: t.exposeInt('order', { description: 'Its place in the menu.' }),
      label: t.string({ description: 'Its text.', resolve: (item, _args, scope) => menuItemLabel(scope, item) }),
      title: t.string({ description: "Its link's `title`.", resolve: (item) => item.tooltip || null }),
      description: t.string({
        description: 'A longer text that some themes show.',
        resolve: (item) => item.description.trim() || null,
      }),
      target: t.string({ description: "Its link's `target`.", resolve: (item) => item.target || null }),
      linkRelationship: t.string({ description: "Its link's `rel`.", resolve: (item) => item.relationship || null }),
      cssClasses: t.stringList({
        nullable: NULLABLE_ITEMS,
        description: 'Its CSS classes.',
        resolve: (item) => item.classes,
      }),
      url: t.string({
        description: 'The full address that it leads to.',
        resolve: (item, _args, scope) => menuItemUrl(scope, item),
      }),
      uri: t.string({
        description: "What follows the site's own address, or the whole of an address elsewhere.",
        resolve: (item, _args, scope) => addressAfter(scope.site.home, item, scope),
      }),
      path: t.string({
        description: "As `uri`, but with the site's folder if it has one.",
        resolve: (item, _args, scope) => addressAfter(scope.site.home.replace(/^(\w+:\/\/[^/]+).*/, '$1'), item, scope),
      }),
      connectedNode: connectedNode(t),
      connectedObject: t.field({
        type: linkable,
        description: 'The post or term that it leads to.',
        deprecationReason: 'Use `connectedNode`.',
        async resolve(item, _args, scope) {
          const node = await linkedNode(item, scope);
          return node && isPost(node) && node.type === 'product' ? null : node;
        },
      }),
      menu: menu(t),
    }),
  });
}

export function defineMenuObjects(kit: SchemaKit): void {
  defineMenuItem(kit);
  kit.builder.objectType('Menu', {
    description: 'A navigation menu. It is public once it is put in a location.',
    interfaces: ['Node', 'DatabaseIdentifier'],
    fields: (t) => ({
      ...commonFields(kit, t, (menu) => menu.id),
      menuId: t.exposeInt('id', OLD_ID),
      name: t.string({ description: 'Its name.', resolve: termName }),
      slug: t.string({ description: 'Its name in code.', resolve: (menu) => decodePath(menu.slug) }),
      count: t.int({ description: 'How many items it has. Null stands for 0.', resolve: (menu) => menu.count || null }),
    }),
  });
}
