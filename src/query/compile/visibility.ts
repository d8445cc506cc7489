import { capabilityFor, type PostRight } from '../../site/post-rights.js';
import type { Site } from '../../site/site.js';
import type { Viewer } from '../../site/viewer.js';
import { and, FALSE, flatten, oneOf, or, param, raw, sql, TRUE, type Piece } from '../sql.js';

export interface Audience {
  readonly site: Site;
  readonly viewer: Viewer;
}

/** Types that are read through another post. */
const DEPENDENT = ['attachment', 'product_variation', 'revision'];

const MOST_REMEMBERED = 200;

/**
 * A rule over all of a site's types. It takes a tenth of a millisecond to work out, and neither a site nor a viewer ever
 * changes, so it is remembered for as long as both live.
 */
function defineRule(
  ruleOf: typeof readableOfType,
): (audience: Audience, alias: string, types?: readonly string[]) => Piece {
  const bySite = new WeakMap<Site, WeakMap<Viewer, Map<string, Piece>>>();
  return (audience, alias, types) => {
    const { site, viewer } = audience;
    if (viewer.can('manage_options')) return TRUE;
    const byViewer = bySite.get(site) ?? new WeakMap<Viewer, Map<string, Piece>>();
    const rules = byViewer.get(viewer) ?? new Map<string, Piece>();
    const key = JSON.stringify([alias, types]);
    const rule = rules.get(key) ?? flatten(byType(audience, alias, types, (type) => ruleOf(audience, alias, type)));
    if (rules.size < MOST_REMEMBERED && key.length < 500) bySite.set(site, byViewer.set(viewer, rules.set(key, rule)));
    return rule;
  };
}

/** The posts that a viewer may read. Naming the `types` that the query is confined to only makes the SQL shorter. */
export const readable = defineRule(readableOfType);

/** The posts that a viewer may edit. */
export const editable = defineRule(editableOfType);

/** Types with the same rule share one branch. An undeclared type has none. */
function byType(
  { site }: Audience,
  alias: string,
  types: readonly string[] | undefined,
  ruleOf: (type: string) => Piece,
): Piece {
  const branches = new Map<string, { rule: Piece; types: string[] }>();
  for (const type of types ?? site.postTypes.keys()) {
    const rule = site.postTypes.has(type) ? ruleOf(type) : FALSE;
    const key = JSON.stringify(rule);
    branches.set(key, { rule, types: [...(branches.get(key)?.types ?? []), type] });
  }
  const confined = types !== undefined && branches.size === 1;
  return or(
    ...[...branches.values()].map((branch) =>
      confined ? branch.rule : and(oneOf(raw(`${alias}.type`), branch.types, 'text'), branch.rule),
    ),
  );
}

const when = (granted: boolean): Piece => (granted ? TRUE : FALSE);

const own = ({ viewer }: Audience, alias: string): Piece =>
  viewer.id === 0 ? FALSE : sql`${raw(alias)}.author_id = ${param(viewer.id, 'bigint')}`;

function editableOfType(audience: Audience, alias: string, type: string): Piece {
  const { site, viewer } = audience;
  if (type === 'revision') return hasParent(alias, (parent) => ofMainTypes(audience, parent, editableOfType));
  if (!site.postTypes.get(type)?.public && type !== 'product_variation' && type !== 'wp_block') {
    return when(viewer.can('edit_theme_options'));
  }
  const has = (right: PostRight): Piece => when(viewer.can(capabilityFor(site, type, right)));
  const unlessLive = or(has('edit_published'), raw(`${alias}.status not in ('publish', 'future')`));
  const unlessPrivate = or(has('edit_private'), raw(`${alias}.status <> 'private'`));
  return and(unlessLive, or(and(has('edit'), own(audience, alias)), and(has('edit_others'), unlessPrivate)));
}

function readableOfType(audience: Audience, alias: string, type: string): Piece {
  const { site, viewer } = audience;
  const mayEdit = editableOfType(audience, alias, type);
  const published = raw(`${alias}.status = 'publish'`);
  if (type === 'wp_block') return or(mayEdit, and(when(viewer.can('edit_posts')), published));
  if (type === 'product_variation') {
    const product = (parent: string): Piece =>
      and(raw(`${parent}.type = 'product'`), readableOfType(audience, parent, 'product'));
    return or(mayEdit, and(published, hasParent(alias, product)));
  }
  if (!site.postTypes.get(type)?.public) return mayEdit;

  const readsPrivate = or(when(viewer.can(capabilityFor(site, type, 'read_private'))), own(audience, alias));
  const open = type === 'attachment' ? openAttachment(audience, alias) : published;
  return or(open, and(readsPrivate, raw(`${alias}.status = 'private'`)), mayEdit);
}

/**
 * An attachment is as open as its parent is, or was before it went to the trash. One that a readable post features is
 * on show anyway.
 */
function openAttachment(audience: Audience, alias: string): Piece {
  const [self, parent, holder] = [raw(alias), `${alias}_parent`, `${alias}_holder`];
  const publicTypes = [...audience.site.postTypes.values()].filter((type) => type.public).map((type) => type.name);
  const wasPublished = and(
    raw(`${parent}.status = 'trash'`),
    oneOf(raw(`${parent}.type`), publicTypes, 'text'),
    raw(`not exists (select from post_meta where owner_id = ${parent}.id
      and key = '_wp_trash_meta_status' and value <> 'publish')`),
  );
  const openParent = or(
    ofMainTypes(audience, parent, readableOfType),
    raw(`(${parent}.type, ${parent}.status) in (('product_variation', 'publish'), ('attachment', 'inherit'))`),
    wasPublished,
  );
  // Scalar subqueries, since the planner may answer an EXISTS under an OR by hashing the whole table.
  return sql`(${self}.status in ('inherit', 'publish') and (${self}.parent_id = 0
    or coalesce((select ${openParent} from posts ${raw(parent)} where ${raw(parent)}.id = ${self}.parent_id), true)
    or (select true from post_meta featured join posts ${raw(holder)} on ${raw(holder)}.id = featured.owner_id
      where featured.folded_key = '_thumbnail_id' and featured.short_value = ${self}.id::text
      and ${ofMainTypes(audience, holder, readableOfType)} limit 1) is not null))`;
}

function ofMainTypes(audience: Audience, alias: string, ruleOf: typeof readableOfType): Piece {
  return byType(audience, alias, undefined, (type) =>
    DEPENDENT.includes(type) ? FALSE : ruleOf(audience, alias, type),
  );
}

function hasParent(alias: string, ruleOf: (parent: string) => Piece): Piece {
  const parent = `${alias}_parent`;
  const rule = ruleOf(parent);
  if (rule === FALSE) return FALSE;
  return sql`(select ${rule} from posts ${raw(`${parent} where ${parent}.id = ${alias}.parent_id`)}) is true`;
}
