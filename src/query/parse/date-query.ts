import { DateTime, FixedOffsetZone, type Zone } from 'luxon';
import type { Timestamp } from '../../db/rows.js';
import { group, type Comparison, type Condition, type DateColumn, type DatePart, type SetComparison } from '../tree.js';
import { readDateText } from './date-text.js';
import {
  among,
  isArray,
  isFilled,
  isNumeric,
  isSet,
  toAbsInt,
  toInt,
  toList,
  toText,
  type Args,
} from './php-values.js';
import { checkNames } from './read-args.js';
import { relationOf } from './tax-query.js';

export const COMPARISONS = ['=', '!=', '>', '>=', '<', '<='] as const;
const OPERATORS = [...COMPARISONS, 'IN', 'NOT IN', 'BETWEEN', 'NOT BETWEEN'] as const;
const COLUMNS = ['date', 'date_gmt', 'modified', 'modified_gmt'] as const;
const DAY_PARTS = ['year', 'month', 'week', 'dayofyear', 'day', 'dayofweek', 'dayofweek_iso'] as const;
const TIME_PARTS = ['hour', 'minute', 'second'] as const;
const UNITS = ['year', 'month', 'day', ...TIME_PARTS] as const;
const CLAUSE_KEYS = ['after', 'before', 'monthnum', 'w', ...DAY_PARTS, ...TIME_PARTS];
const SETTINGS = ['column', 'compare', 'relation', 'inclusive'];

/** The site's time. Reading it makes an answer depend on when it was asked. */
export interface Clock {
  readonly zone: Zone;
  readonly now: Date;
  markRead(): void;
}

type Operator = Comparison | SetComparison;

export function parseDates(args: Args, clock: Clock): Condition | undefined {
  const dayParts = { year: args.year, month: args.monthnum, week: args.w, day: args.day };
  const simple = [...Object.entries(dayParts), ...TIME_PARTS.map((part) => [part, args[part]] as const)]
    .filter(([, value]) => toText(value) !== '')
    .map(([part, value]) => [part, toAbsInt(value)] as const);
  return group('all', [
    ...compactDate(toText(args.m).replace(/\D/g, '')),
    parseClause(Object.fromEntries(simple), clock),
    isArray(args.date_query) ? parseMember(args.date_query, {}, clock) : undefined,
  ]);
}

/** `m` is YYYYMMDDHHMMSS, or any start of it. */
function compactDate(digits: string): Condition[] {
  if (!isFilled(digits)) return [];
  return UNITS.flatMap((part, index) => {
    const piece = index === 0 ? digits.slice(0, 4) : digits.slice(2 + 2 * index, 4 + 2 * index);
    return index > 0 && piece.length < 2
      ? []
      : { kind: 'date-part', column: 'date', part, operator: '=', values: [Number(piece)] };
  });
}

/** A group hands its column, comparison and relation down to members that have none. */
function parseMember(given: Args, parent: Args, clock: Clock): Condition | undefined {
  const member: Args = {
    ...given,
    column: given.column ?? parent.column,
    compare: among(OPERATORS, given.compare) ?? parent.compare,
    relation: given.relation ?? parent.relation,
  };
  const isClause = !isArray(given[0]) && CLAUSE_KEYS.some((key) => key in given);
  const names = Object.keys(given).filter((name) => !/^\d+$/.test(name) && (isClause || !isArray(given[name])));
  checkNames(names, [...CLAUSE_KEYS, ...SETTINGS], 'a date_query clause');
  if (isClause) return parseClause(member, clock);
  const members = Object.entries(given).flatMap(([name, value]) =>
    isArray(value) && !CLAUSE_KEYS.includes(name) ? [value] : [],
  );
  return group(
    relationOf(member.relation),
    members.map((child) => parseMember(child, member, clock)),
  );
}

function parseClause(clause: Args, clock: Clock): Condition | undefined {
  const named = toText(clause.column).replace(/^\w+\./, '');
  const column: DateColumn = COLUMNS.find((name) => `post_${name}` === named) ?? 'date';
  const operator: Operator = among(OPERATORS, clause.compare) ?? '=';
  const inclusive = isFilled(clause.inclusive);
  const bound = (value: unknown, comparison: Comparison, latest: boolean): Condition | undefined =>
    isFilled(value)
      ? { kind: 'date', column, operator: comparison, value: timestampOf(value, latest, clock) }
      : undefined;
  const test = (part: DatePart, values: number[] | undefined): Condition | undefined =>
    values && { kind: 'date-part', column, part, operator, values };
  const given: Args = { ...clause, month: clause.month ?? clause.monthnum, week: clause.week ?? clause.w };
  // WordPress takes a single 0 for "not given", except in a time.
  const isZero = (value: unknown): boolean => among(COMPARISONS, operator) !== undefined && toInt(value) === 0;

  return group('all', [
    bound(clause.after, inclusive ? '>=' : '>', !inclusive),
    bound(clause.before, inclusive ? '<=' : '<', inclusive),
    ...DAY_PARTS.map((part) => (isZero(given[part]) ? undefined : test(part, operands(operator, given[part])))),
    ...timeParts(clause, operator).map(([part, values]) => test(part, values)),
  ]);
}

/** Several parts of a time compare as one: 17:30 or later, not hour 17 or later and minute 30 or later. */
function timeParts(clause: Args, operator: Operator): [DatePart, number[] | undefined][] {
  const parts = TIME_PARTS.filter((part) => isSet(clause[part]));
  if (parts.length < 2 || !among(COMPARISONS, operator))
    return parts.map((part) => [part, operands(operator, clause[part])]);
  if (!parts.includes('minute')) return [];
  const part = parts.length === 3 ? 'time' : parts.includes('hour') ? 'hour_minute' : 'minute_second';
  return [[part, [parts.reduce((number, name) => number * 100 + Math.min(toAbsInt(clause[name]), 99), 0)]]];
}

function operands(operator: Operator, value: unknown): number[] | undefined {
  let values = [value];
  if (operator.endsWith('IN')) values = toList(value).filter(isNumeric);
  if (operator.endsWith('BETWEEN')) values = toList(value).length === 2 ? toList(value) : [value, value];
  return values.length > 0 && values.every(isNumeric) ? values.map(toInt) : undefined;
}

const PARTIAL_DATE = /^(\d{4})(?:-(\d\d)(?:-(\d\d)(?: (\d\d):(\d\d))?)?)?$/;
const FULL_DATE = /^(\d{4})-(\d\d)-(\d\d) (\d\d):(\d\d):(\d\d)$/;
const EARLIEST = '0001-01-01 00:00:00';

const nowOf = (clock: Clock): DateTime => DateTime.fromJSDate(clock.now, { zone: clock.zone }).startOf('second');

function format(time: DateTime): Timestamp {
  if (time.year > 9999) return '9999-12-31 23:59:59';
  return time.year < 1 ? EARLIEST : time.toFormat('yyyy-MM-dd HH:mm:ss', { locale: 'en-US' });
}

/** What a partial date leaves out is filled in with the earliest or the latest that it could be. */
function timestampOf(value: unknown, latest: boolean, clock: Clock): Timestamp {
  const text = toText(value);
  const written = isArray(value)
    ? UNITS.map((unit) => value[unit])
    : (PARTIAL_DATE.exec(text) ?? FULL_DATE.exec(text))?.slice(1);
  if (!written) {
    const reading = readDateText(text, nowOf(clock));
    if (reading?.relative) clock.markRead();
    return reading ? format(reading.time) : '1970-01-01 00:00:00';
  }
  if (!isSet(written[0])) clock.markRead();
  const defaults = latest ? [12, 31, 23, 59, 59] : [1, 1, 0, 0, 0];
  const year = toAbsInt(written[0] ?? nowOf(clock).year);
  const [month = 1, day = 1, hour, minute, second] = defaults.map((other, index) =>
    toAbsInt(written[index + 1] ?? other),
  );
  const start = DateTime.utc(year, month);
  if (!start.isValid) return EARLIEST;
  if (day > (start.daysInMonth ?? 31)) return `${format(start.endOf('month'))}${isSet(written[2]) ? '.999999' : ''}`;
  const time = DateTime.fromObject({ year, month, day: Math.max(day, 1), hour, minute, second }, { zone: 'utc' });
  return time.isValid ? format(time) : EARLIEST;
}

/** Whether `after` or `before` can be read. WordPress takes one that cannot for the start of 1970. */
export function isReadableDate(text: string): boolean {
  const timestamp = timestampOf(text, false, {
    zone: FixedOffsetZone.utcInstance,
    now: new Date(),
    markRead: () => undefined,
  });
  if (timestamp === EARLIEST || timestamp.includes('.')) return false;
  return !timestamp.startsWith('1970-01-01') || text.includes('1970') || text.startsWith('@');
}
