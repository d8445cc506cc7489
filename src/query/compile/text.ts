import { FALSE, oneOf, param, raw, sql, type Piece } from '../sql.js';
import { escapeLike } from './pattern.js';

const isPlain = (text: string): boolean => /^[\t-~]*$/.test(text);

/** Equality with any of these, as MySQL sees it. Plain text is folded here, which shows the planner a constant. */
export function foldedOneOf(
  folded: Piece,
  values: readonly string[],
  fold: 'fold_key' | 'fold_value' = 'fold_key',
): Piece {
  const [first] = values;
  if (first === undefined) return FALSE;
  if (values.length === 1) return sql`${folded} = ${raw(fold)}(${param(first, 'text')})`;
  if (values.every((value) => isPlain(value) && value.length < 400)) {
    return oneOf(
      folded,
      values.map((value) => value.toLowerCase().replace(/ +$/, '')),
      'text',
    );
  }
  return sql`${folded} = any(array(select ${raw(fold)}(given) from unnest(${param(values, 'text[]')}) given))`;
}

/** A LIKE pattern for folded text. It is escaped after folding, since a full-width percent sign folds to a wildcard. */
export function likePattern(text: string, around: '%' | '' = '%'): Piece {
  if (isPlain(text)) return param(`${around}${escapeLike(text.toLowerCase())}${around}`, 'text');
  const edge = param(around, 'text');
  return sql`(select ${edge} || regexp_replace(fold_text(${param(text, 'text')}), '[\\\\%_]', '\\\\\\&', 'g') || ${edge})`;
}

/** Text as it sorts. MySQL too looks only at the start of a long value. */
export const sortable = (text: Piece): Piece => sql`(rtrim(left(${text}, 256)) collate wp_order)`;
