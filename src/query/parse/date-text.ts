import { createRequire } from 'node:module';
import type * as Chrono from 'chrono-node/en';
import { DateTime, FixedOffsetZone, IANAZone } from 'luxon';

export interface DateReading {
  readonly time: DateTime;
  /** Whether it would read differently at another moment. */
  readonly relative: boolean;
}

const UNITS: Readonly<Record<string, readonly [unit: 'months' | 'days' | 'seconds', size: number]>> = {
  year: ['months', 12],
  month: ['months', 1],
  fortnight: ['days', 14],
  week: ['days', 7],
  day: ['days', 1],
  hour: ['seconds', 3600],
  minute: ['seconds', 60],
  min: ['seconds', 60],
  second: ['seconds', 1],
  sec: ['seconds', 1],
};
const STEPS: Readonly<Record<string, number>> = { last: -1, previous: -1, this: 0, next: 1 };
const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth'];
const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];
const WEEKDAY = String.raw`(${WEEKDAYS.join('|')})(?:day|s|sday|nesday|rs|rsday|urday)?\b`;
const STEP = Object.keys(STEPS).join('|');

const DAY_OF_MONTH = new RegExp(String.raw`\b(${ORDINALS.join('|')}|last) (?:day|${WEEKDAY}) of\b`);
const SHIFT = new RegExp(String.raw`(?:([-+]? ?\b\d{1,9}) ?|\b(${STEP}) )(${Object.keys(UNITS).join('|')})s?\b`, 'g');
const NAMED_DAY = new RegExp(String.raw`\b(?:(${STEP}) )?${WEEKDAY},?`);

/** Reads a date as PHP does: a base, which is now unless one is written, and then any moves away from it. */
export function readDateText(text: string, now: DateTime): DateReading | undefined {
  let rest = text.toLowerCase().replace(/\s+/g, ' ');
  if (rest.length > 200) return undefined;
  function take(pattern: RegExp): RegExpExecArray | null {
    const match = pattern.exec(rest);
    rest = rest.replace(pattern, ' ');
    return match;
  }

  const zone = take(/\b[a-z]+\/[a-z_]+(?:\/[a-z_]+)?(?![\w/])/)?.[0];
  if (zone && !IANAZone.isValidZone(zone)) return undefined;
  const there = zone ? now.setZone(zone) : now;
  const dayOfMonth = take(DAY_OF_MONTH);
  const shifts = [...rest.matchAll(SHIFT)];
  rest = rest.replace(SHIFT, ' ');
  const sign = take(/\bago\b/) ? -1 : 1;
  const weekday = take(NAMED_DAY);
  const dayWord = take(/\b(yesterday|today|tomorrow)\b/)?.[1];
  const hourWord = take(/\b(midnight|noon)\b/)?.[1];
  take(/\bnow\b/);

  const startsDay = dayWord ?? hourWord ?? weekday ?? dayOfMonth?.[2];
  const base = readBase(rest.trim(), startsDay ? there.startOf('day') : there);
  if (!base) return undefined;
  let time = hourWord === 'noon' ? base.time.set({ hour: 12 }) : base.time;
  if (weekday) {
    const distance = WEEKDAYS.indexOf(weekday[2] ?? '') + 1 - time.weekday;
    const inNamedWeek = shifts.some(([, , step, unit]) => step && unit === 'week');
    time = time.plus({ days: inNamedWeek ? distance : daysTo(distance, STEPS[weekday[1] ?? 'this'] ?? 0) });
  }

  const moves = { months: 0, days: dayWord === 'yesterday' ? -1 : dayWord === 'tomorrow' ? 1 : 0, seconds: 0 };
  for (const [, amount, step = '', name = ''] of shifts) {
    const [unit, size] = UNITS[name] ?? ['days', 0];
    moves[unit] += sign * size * (STEPS[step] ?? Number(amount?.replace(' ', '')));
  }
  // A day that the new month lacks runs over into the next: a month after 31 January is in March.
  const month = time.set({ day: 1 }).plus({ months: moves.months });
  const day = dayOfMonth ? dayIn(month, dayOfMonth[1] ?? '', dayOfMonth[2]) : time.day + moves.days;
  time = month.plus({ days: day - 1, seconds: moves.seconds }).setZone(now.zone);
  return time.isValid ? { time, relative: base.relative } : undefined;
}

function daysTo(distance: number, step: number): number {
  const ahead = (distance + 7) % 7;
  return step < 0 ? ahead - 7 : step > 0 && ahead === 0 ? 7 : ahead;
}

function dayIn(month: DateTime, which: string, weekday: string | undefined): number {
  const length = month.daysInMonth ?? 28;
  if (weekday === undefined) return which === 'last' ? length : 1;
  const first = 1 + daysTo(WEEKDAYS.indexOf(weekday) + 1 - month.weekday, 0);
  return first + 7 * (which === 'last' ? Math.floor((length - first) / 7) : ORDINALS.indexOf(which));
}

function readBase(text: string, now: DateTime): DateReading | undefined {
  if (text === '') return { time: now, relative: true };
  if (/^@-?\d+$/.test(text))
    return { time: DateTime.fromSeconds(Number(text.slice(1)), { zone: 'utc' }), relative: false };

  if (/^\d{4}-(?:w\d\d(?:-\d)?|\d{3})$/.test(text))
    return { time: DateTime.fromISO(text.toUpperCase(), { zone: now.zone }), relative: false };

  const spelled = text
    .replace(/^\d\d(?=-\d\d-\d\d\b)/, (year) => `${Number(year) < 70 ? 20 : 19}${year}`)
    .replace(/^(\d{4})(\d\d)(\d\d)t?(\d\d)(\d\d)(\d\d)\b/, '$1-$2-$3 $4:$5:$6')
    .replace(/^(\d{4})(\d\d)(\d\d)\b/, '$1-$2-$3')
    .replace(/^(\d{1,2})[.-](\d{1,2})[.-](\d{4})\b/, '$3-$2-$1')
    .replace(/^(\d{4})-(\d{1,2})$/, '$1-$2-1');
  // Loaded on first use, since few queries need it and it would slow every start.
  const chrono = createRequire(import.meta.url)('chrono-node/en') as typeof Chrono;
  const [found] = chrono.casual.parse(spelled.toUpperCase(), new Date(now.year, now.month - 1, now.day, 12));
  if (!found || /[a-z\d]/i.test(spelled.toUpperCase().replace(found.text, ''))) return undefined;

  const part = (name: Chrono.Component): number | undefined =>
    found.start.isCertain(name) ? (found.start.get(name) ?? undefined) : undefined;
  const [year, offset] = [part('year'), part('timezoneOffset')];
  const date = { year: year ?? now.year, month: part('month') ?? now.month, day: part('day') ?? (year ? 1 : now.day) };
  const clock = { hour: part('hour') ?? 0, minute: part('minute') ?? 0, second: part('second') ?? 0 };
  const zone = offset === undefined ? now.zone : FixedOffsetZone.instance(offset);
  return { time: DateTime.fromObject({ ...date, ...clock }, { zone }), relative: year === undefined };
}
