import { param, raw, sql, type Piece } from '../sql.js';
import type { Condition, DateColumn, DatePart } from '../tree.js';
import { compare } from './compare.js';

/** A draft has no date in UTC. MySQL holds a zero date there, which is before every other. */
const mayBeZero = (column: DateColumn): boolean => column.endsWith('_gmt');

export function dateBound({ column, operator, value }: Extract<Condition, { kind: 'date' }>): Piece {
  const date = raw(mayBeZero(column) ? `coalesce(p.${column}, '-infinity')` : `p.${column}`);
  return sql`${date} ${raw(operator)} ${param(value, 'timestamp')}`;
}

export function datePart(
  { column, part, operator, values }: Extract<Condition, { kind: 'date-part' }>,
  startOfWeek: number,
): Piece {
  const number = partOf(`p.${column}`, part, startOfWeek);
  const zeroHasIt = mayBeZero(column) && !/week|dayof/.test(part);
  const test = compare(raw(zeroHasIt ? `coalesce(${number}, 0)` : number), operator, {
    one: (index) => param(values[index] ?? 0, 'bigint'),
    list: () => param(values, 'bigint[]'),
  });
  const [year = 0] = values;
  if (part !== 'year' || operator !== '=' || year < 1000 || year > 9998) return test;
  // A year is a range, which an index can find.
  const start = (of: number): Piece => param(`${of}-01-01 00:00:00`, 'timestamp');
  return sql`(p.${raw(column)} >= ${start(year)} and p.${raw(column)} < ${start(year + 1)})`;
}

function partOf(date: string, part: DatePart, startOfWeek: number): string {
  const field = (name: string, of = date): string => `date_part('${name}', ${of})::int`;
  switch (part) {
    case 'dayofyear':
      return field('doy');
    case 'dayofweek':
      return `(${field('dow')} + 1)`;
    case 'dayofweek_iso':
      return field('isodow');
    case 'second':
      return `floor(date_part('second', ${date}))::int`;
    case 'time':
      return `to_char(${date}, 'HH24MISS')::int`;
    case 'hour_minute':
      return `to_char(${date}, 'HH24MI')::int`;
    case 'minute_second':
      return `to_char(${date}, 'MISS')::int`;
    case 'week': {
      // From Monday, week 1 is the first with four days in the year, and unlike ISO's, the count never wraps.
      if (startOfWeek === 1) return `((${field('doy')} - ${field('isodow')} + 10) / 7)`;
      // Otherwise week 1 starts on the first Sunday, and WordPress moves the date back by the starting day.
      const moved = [2, 3, 4, 5, 6].includes(startOfWeek) ? `${date} - interval '${startOfWeek} days'` : date;
      return `((${field('doy', moved)} - ${field('dow', moved)} + 6) / 7)`;
    }
    default:
      return field(part);
  }
}
