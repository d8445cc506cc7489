import { menuLocationsOf } from '../../content/read/menu-locations.js';
import { listMenuItems, listMenus, loadMenuItems, type MenuItem } from '../../content/read/menus.js';
import { pageOfList } from '../../content/read/page.js';
import { storedSlugs } from '../../content/read/visible-terms.js';
import type { Term } from '../../db/rows.js';
import type { Scope } from '../../store/scope.js';
import type { SchemaKit } from '../builder.js';
import { connection, type FieldMaker } from '../relay/connection.js';
import { parseId } from '../relay/global-id.js';
import { menuLocationEnum } from './enums.js';
import { inputFields } from './input-fields.js';

const idOf = ({ id }: { id: number }): number => id;

/** The ID of the menu in a location, or 0 if it is empty. */
const menuIn = ({ site }: Scope, location: string | undefined): number | undefined =>
  location === undefined ? undefined : (menuLocationsOf(site).get(location) ?? 0);

const fits = (wanted: number | undefined, value: number): boolean => wanted === undefined || wanted === value;

function itemConnection<Parent>(
  kit: SchemaKit,
  name: string,
  description: string,
  itemsOf: (parent: Parent, scope: Scope, menuId: number | undefined) => Promise<MenuItem[]>,
): FieldMaker {
  return connection(kit, {
    name,
    node: 'MenuItem',
    description,
    where(t) {
      const { id, int, oneOf } = inputFields(t);
      return {
        id: int('Only the item with this database ID.'),
        location: oneOf(menuLocationEnum(kit), 'Only items of the menu in this location.'),
        parentId: id('Only the items nested under this one, or the top level for 0.'),
        parentDatabaseId: int('The same, by database ID.'),
      };
    },
    async resolve(parent: Parent, { paging, where }, scope) {
      const menuId = menuIn(scope, where.location);
      const parentId = where.parentId === undefined ? where.parentDatabaseId : parseId(where.parentId || 0, 'post');
      const items = (await itemsOf(parent, scope, menuId)).filter(
        (item) => fits(where.id, item.id) && fits(menuId, item.menuId) && fits(parentId, item.parentId),
      );
      return pageOfList(items, paging, idOf);
    },
  });
}

export function defineMenuConnections(kit: SchemaKit): void {
  const { builder } = kit;
  const menus = connection(kit, {
    name: 'RootQueryToMenu',
    node: 'Menu',
    description: 'The menus, by name.',
    where(t) {
      const { int, text, oneOf } = inputFields(t);
      return {
        id: int('Only the menu with this database ID.'),
        slug: text('Only the menu with this slug.'),
        location: oneOf(menuLocationEnum(kit), 'Only the menu in this location.'),
      };
    },
    async resolve(_root: unknown, { paging, where: { id, slug, location } }, scope) {
      const found = (await listMenus(scope)).filter(
        (menu) =>
          fits(id, menu.id) &&
          fits(menuIn(scope, location), menu.id) &&
          (!slug || storedSlugs(slug).includes(menu.slug)),
      );
      return pageOfList(found, paging, idOf);
    },
  });
  const everywhere = itemConnection(
    kit,
    'RootQueryToMenuItem',
    'Menu items of every depth, in their order.',
    (_root, scope, menuId) => (menuId === undefined ? listMenuItems(scope) : loadMenuItems(scope, menuId)),
  );
  const ofMenu = itemConnection(
    kit,
    'MenuToMenuItem',
    'Its items of every depth, in their order.',
    (menu: Term, scope) => loadMenuItems(scope, menu.id),
  );
  const childItems = itemConnection(
    kit,
    'MenuItemToMenuItem',
    'The items nested directly under it.',
    async (item: MenuItem, scope) =>
      (await loadMenuItems(scope, item.menuId)).filter(({ parentId }) => parentId === item.id),
  );
  builder.queryField('menus', menus);
  builder.queryField('menuItems', everywhere);
  builder.objectField('Menu', 'menuItems', ofMenu);
  builder.objectField('MenuItem', 'childItems', childItems);
}
