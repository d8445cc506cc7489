import { and, not, param, raw, sql, TRUE, type Piece } from '../sql.js';
import type { Cast, KeyTest, MetaClause, ValueTest } from '../tree.js';
import { compare, type Operands } from './compare.js';
import { escapeLike, translatePattern } from './pattern.js';
import { foldedOneOf, likePattern } from './text.js';

/** `short_value` holds values of up to 400 bytes, and no way to write a text is four times as long as another. */
const areShort = (values: readonly string[]): boolean => values.every((value) => Buffer.byteLength(value) <= 100);

/** Which rows `m` of `post_meta` a clause is about. */
export const metaRows = ({ key, tests }: MetaClause): Piece => and(key ? keyTest(key) : TRUE, ...tests.map(valueTest));

/** Whether `post_meta_by_value` lists just the clause's rows. */
export function isIndexedEquality({ key, tests }: MetaClause): boolean {
  const [test] = tests;
  return (
    key?.operator === 'IN' && test?.cast.as === 'CHAR' && ['=', 'IN'].includes(test.operator) && areShort(test.values)
  );
}

function keyTest({ operator, values, binary }: KeyTest): Piece {
  const [first = ''] = values;
  if (operator === 'IN') return foldedOneOf(raw('m.folded_key'), values);
  return operator === 'LIKE' ? sql`m.folded_key like ${likePattern(first)}` : matches(raw('m.key'), first, !binary);
}

function matches(text: Piece, pattern: string, ignoringCase: boolean): Piece {
  const { source, ignoresCase } = translatePattern(pattern, ignoringCase);
  return sql`${text} collate "und-x-icu" ${raw(ignoresCase ? '~*' : '~')} ${param(source, 'text')}`;
}

/** The row's value after a cast. Dates and times are numbers here: see the functions in the migration. */
export function castValue(cast: Cast): Piece {
  switch (cast.as) {
    case 'CHAR':
      return raw('(rtrim(m.value) collate wp_order)');
    case 'BINARY':
      return raw('(m.value collate "C")');
    case 'SIGNED':
      return raw('m.as_integer');
    case 'UNSIGNED':
      return raw('(case when m.as_integer < 0 then m.as_integer + 18446744073709551616 else m.as_integer end)');
    case 'DOUBLE':
      return raw('m.as_number');
    case 'DECIMAL': {
      const largest = param(`${'9'.repeat(cast.digits - cast.scale)}.${'9'.repeat(cast.scale)}`, 'numeric');
      const rounded = sql`round(m.as_number, ${param(cast.scale, 'bigint')}::int)`;
      return sql`(case when abs(m.as_number) > ${largest} then sign(m.as_number) * ${largest} else ${rounded} end)`;
    }
    case 'DATE':
      return raw('(mysql_datetime(m.value) / 1000000 * 1000000)');
    case 'DATETIME':
      return raw('mysql_datetime(m.value)');
    case 'TIME':
      return raw('mysql_time(m.value)');
  }
}

/** What LIKE and REGEXP see. */
function castText(cast: Cast): Piece {
  if (cast.as === 'CHAR' || cast.as === 'BINARY') return raw('m.value');
  if (cast.as === 'TIME') return raw(`to_char(mysql_time(m.value) * interval '1 second', 'HH24:MI:SS')`);
  if (cast.as !== 'DATE' && cast.as !== 'DATETIME') return sql`${castValue(cast)}::text`;
  const written = raw(`to_char(mysql_datetime(m.value), 'FM0000"-"00"-"00" "00":"00":"00')`);
  return cast.as === 'DATE' ? sql`left(${written}, 10)` : written;
}

function valueTest(test: ValueTest): Piece {
  const { operator, values, cast } = test;
  const [first = ''] = values;
  switch (operator) {
    case 'NOT LIKE':
    case 'NOT REGEXP':
      return not(valueTest({ ...test, operator: operator === 'NOT LIKE' ? 'LIKE' : 'REGEXP' }));
    case 'REGEXP':
      return matches(castText(cast), first, cast.as !== 'BINARY');
    case 'LIKE':
      return cast.as === 'BINARY'
        ? sql`m.value like ${param(`%${escapeLike(first)}%`, 'text')}`
        : sql`fold_text(${castText(cast)}) like ${likePattern(first)}`;
    default:
      if (cast.as === 'CHAR' && (operator === '=' || operator === 'IN')) return equalText(values, false);
      if (cast.as === 'CHAR' && (operator === '!=' || operator === 'NOT IN')) return equalText(values, true);
      return and(compare(comparedValue(cast), operator, operandsOf(test)), indexRange(test));
  }
}

/** A text that is no date or time sorts as null, but compares as zero: 'tbd' is before every date. */
function comparedValue(cast: Cast): Piece {
  if (!['DATE', 'DATETIME', 'TIME'].includes(cast.as)) return castValue(cast);
  return sql`(case when m.value is not null then coalesce(${castValue(cast)}, 0) end)`;
}

function equalText(values: readonly string[], negated: boolean): Piece {
  if (!negated && areShort(values)) return foldedOneOf(raw('m.short_value'), values);
  const equal = foldedOneOf(raw('coalesce(m.short_value, fold_value(m.value))'), values, 'fold_value');
  return negated ? not(equal) : equal;
}

/** The number that a text starts with, as `mysql_number` reads it. */
const numberOf = (text: string): string =>
  /^\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,2})?)/i.exec(text.slice(0, 100))?.[1] ?? '0';

/** MySQL reads the other side of a comparison as the same kind of thing as the cast side. */
function operandsOf({ cast, values }: ValueTest): Operands {
  const read = (text: Piece): Piece => {
    if (cast.as === 'CHAR' || cast.as === 'BINARY') return cast.as === 'CHAR' ? sql`rtrim(${text})` : text;
    return sql`coalesce(${raw(cast.as === 'TIME' ? 'mysql_time' : 'mysql_datetime')}(${text}), 0)`;
  };
  if (['SIGNED', 'UNSIGNED', 'DOUBLE', 'DECIMAL'].includes(cast.as)) {
    return {
      one: (index) => param(numberOf(values[index] ?? ''), 'numeric'),
      list: () => param(values.map(numberOf), 'numeric[]'),
    };
  }
  return {
    one: (index) => sql`(select ${read(param(values[index] ?? '', 'text'))})`,
    list: () => sql`array(select ${read(raw('given'))} from unnest(${param(values, 'text[]')}) given)`,
  };
}

/** No index holds a rounded number, so a decimal's bounds are also put on the stored one, with room for the rounding. */
function indexRange({ cast, operator, values }: ValueTest): Piece {
  if (cast.as !== 'DECIMAL') return TRUE;
  const bounds = values.slice(0, 2).map((value) => Number(numberOf(value)));
  if (bounds.some((bound) => Math.abs(bound) + 1 >= Math.min(10 ** (cast.digits - cast.scale), 1e12))) return TRUE;
  const [low = 0, high = low] = bounds;
  return and(
    ['=', '>', '>=', 'BETWEEN'].includes(operator) ? sql`m.as_number > ${param(low - 1, 'numeric')}` : TRUE,
    ['=', '<', '<=', 'BETWEEN'].includes(operator) ? sql`m.as_number < ${param(high + 1, 'numeric')}` : TRUE,
  );
}
