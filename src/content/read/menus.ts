import { TERM_COLUMNS, type Term } from '../../db/rows.js';
import { asList, asText, decodeStored } from '../../formats/php.js';
import { lastingScope } from '../../store/lasting-scope.js';
import { defineLoader, manyEach } from '../../store/loader.js';
import type { Scope } from '../../store/scope.js';
import { terms } from '../../store/terms.js';
import { menuLocationsOf } from './menu-locations.js';

export interface MenuItem {
  readonly __typename: 'MenuItem';
  readonly id: number;
  readonly menuId: number;
  /** The item that it is nested under, or 0. */
  readonly parentId: number;
  readonly order: number;
  /** Its own label. If this is empty, it takes the name of what it leads to. */
  readonly label: string;
  readonly description: string;
  readonly tooltip: string;
  /** `post_type`, `taxonomy`, `post_type_archive` or `custom`. */
  readonly kind: string;
  /** The post type or taxonomy that it leads to. */
  readonly object: string;
  readonly objectId: number;
  /** The address of a `custom` item. */
  readonly url: string;
  readonly target: string;
  readonly relationship: string;
  readonly classes: readonly string[];
}

type ItemRow = Pick<MenuItem, 'id' | 'menuId' | 'order' | 'label' | 'description' | 'tooltip'> & {
  meta: [key: string, value: string | null][] | null;
};

function menuItemOf({ meta, ...row }: ItemRow): MenuItem {
  const text = (name: string): string => meta?.find(([key]) => key === `_menu_item_${name}`)?.[1] ?? '';
  const id = (name: string): number => (/^\d{1,15}$/.test(text(name)) ? Number(text(name)) : 0);
  return {
    ...row,
    __typename: 'MenuItem',
    parentId: id('menu_item_parent'),
    kind: text('type'),
    object: text('object'),
    objectId: id('object_id'),
    url: text('url'),
    target: text('target'),
    relationship: text('xfn'),
    classes: asList(decodeStored(text('classes')))
      .map(asText)
      .filter(Boolean),
  };
}

export const locationsOfMenu = ({ site }: Scope, menuId: number): string[] =>
  [...menuLocationsOf(site)].filter(([, id]) => id === menuId).map(([location]) => location);

/** A menu is public once it is put in a location. */
const canSeeMenu = (scope: Scope, menuId: number): boolean =>
  scope.viewer.can('edit_theme_options') || locationsOfMenu(scope, menuId).length > 0;

/** Batched: a menu's items in their order, or none if the viewer may not see the menu. */
export const loadMenuItems = (scope: Scope, menuId: number): Promise<MenuItem[]> =>
  itemsOfMenu(lastingScope(scope), menuId);

const itemsOfMenu = defineLoader(async (scope, menuIds: readonly number[]): Promise<MenuItem[][]> => {
  const rows = await scope.sql<ItemRow[]>`
    select p.id, term_id as menu_id, menu_order as "order", title as label, content as description, excerpt as tooltip,
      (select json_agg(array[key, value] order by m.id) from post_meta m where owner_id = p.id) as meta
    from post_terms join posts p on p.id = post_id
    where term_id = any(${menuIds.filter((id) => canSeeMenu(scope, id))}::bigint[])
      and type = 'nav_menu_item' and status = 'publish'
    order by menu_order, p.id`;
  return manyEach(menuIds, rows.map(menuItemOf), (item) => item.menuId);
});

/** The menus that the viewer may see, by name. */
export async function listMenus(scope: Scope): Promise<Term[]> {
  const { sql } = scope;
  const menus = await sql<Term[]>`
    select ${sql(TERM_COLUMNS)} from terms where taxonomy = 'nav_menu' order by name collate wp_order, id`;
  return menus.filter((menu) => canSeeMenu(scope, menu.id));
}

export async function loadVisibleMenu(scope: Scope, id: number): Promise<Term | undefined> {
  const menu = canSeeMenu(scope, id) ? await terms.load(scope, id) : undefined;
  return menu?.taxonomy === 'nav_menu' ? menu : undefined;
}

/** The items of every menu that the viewer may see. */
export async function listMenuItems(scope: Scope): Promise<MenuItem[]> {
  const menus = await Promise.all((await listMenus(scope)).map((menu) => loadMenuItems(scope, menu.id)));
  return menus.flat().sort((a, b) => a.order - b.order || a.id - b.id);
}
