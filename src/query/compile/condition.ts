import { and, FALSE, not, oneOf, or, param, raw, sql, type Piece } from '../sql.js';
import type { Condition, TermIds, TextColumn } from '../tree.js';
import { dateBound, datePart } from './dates.js';
import { metaRows } from './meta.js';
import { searchCondition } from './search.js';
import { foldedOneOf } from './text.js';
import { editable, readable, type Audience } from './visibility.js';

/** Up to this many posts, it is quicker to fetch and sort all of a term's than to walk the site's until enough match. */
const FEW_USES = 500;

/** A condition on the post `p`. `required` says that no OR or NOT stands above it. */
export function compileCondition(node: Condition, audience: Audience, required = true): Piece {
  switch (node.kind) {
    case 'all':
      return and(...node.of.map((member) => compileCondition(member, audience, required)));
    case 'any':
      return or(...node.of.map((member) => compileCondition(member, audience, false)));
    case 'not':
      return not(compileCondition(node.of, audience, false));
    case 'number':
      return node.operator === 'IN'
        ? oneOf(raw(`p.${node.column}`), node.values, 'bigint')
        : sql`p.${raw(node.column)} ${raw(node.operator)} ${param(node.values[0] ?? 0, 'bigint')}`;
    case 'text':
      return textCondition(node.column, node.values);
    case 'mime':
      return sql`lower(p.mime_type) like any(${param(node.patterns, 'text[]')})`;
    case 'author':
      return sql`p.author_id = coalesce((select min(id) from users where slug = ${param(node.slug, 'text')}), 0)`;
    case 'parent':
      return sql`p.parent_id in (select p.id from posts p where ${compileCondition(node.where, audience)})`;
    case 'date':
      return dateBound(node);
    case 'date-part':
      return datePart(node, Number(audience.site.option('start_of_week')));
    case 'terms':
      throw new Error('Terms must be looked up before a query is compiled.');
    case 'term-ids':
      return hasTerm(node, required);
    case 'taxonomy':
      return sql`exists (select from post_terms pt join terms t on t.id = pt.term_id where pt.post_id = p.id and t.taxonomy = ${param(node.name, 'text')})`;
    case 'meta':
      return sql`exists (select from post_meta m where m.owner_id = p.id and ${metaRows(node)})`;
    case 'search':
      return searchCondition(node, audience);
    case 'readable':
      return readable(audience, 'p', node.types);
    case 'editable':
      return editable(audience, 'p', node.types);
    case 'sql':
      return sql`(${node.sql})`;
  }
}

/** WordPress's commonest types and statuses are written out: a prepared plan can then tell how common each one is. */
const WRITTEN_OUT = ['post', 'page', 'attachment', 'product', 'publish', 'inherit'];

function textCondition(column: TextColumn, values: readonly string[]): Piece {
  const subject = raw(`p.${column}`);
  if (column === 'type' || column === 'status') {
    const constant = values.length === 1 && WRITTEN_OUT.find((name) => name === values[0]);
    return constant ? raw(`p.${column} = '${constant}'`) : oneOf(subject, values, 'text');
  }
  if (column === 'slug' || column === 'title') return foldedOneOf(sql`fold_key(${subject})`, values);
  return foldedOneOf(sql`fold_value(${subject})`, values, 'fold_value');
}

function hasTerm({ ids, uses, every }: TermIds, required: boolean): Piece {
  if (ids.length === 0) return FALSE;
  const links = oneOf(raw('pt.term_id'), ids, 'bigint');
  if (every)
    return sql`(select count(*) from post_terms pt where pt.post_id = p.id and ${links}) = ${param(ids.length, 'bigint')}`;
  return required && uses <= FEW_USES
    ? sql`p.id = any(array(select pt.post_id from post_terms pt where ${links}))`
    : sql`exists (select from post_terms pt where pt.post_id = p.id and ${links})`;
}
