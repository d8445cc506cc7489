import { DateTime, type Zone } from 'luxon';
import type { Timestamp } from '../../db/rows.js';
import { badInput } from '../../errors.js';
import { toTimestamp } from '../../site/time.js';

export interface Dates {
  date: Timestamp;
  dateGmt: Timestamp;
}

export const datesAt = (instant: Date, zone: Zone): Dates => ({
  date: toTimestamp(instant, zone),
  dateGmt: toTimestamp(instant),
});

const DAYS = ['yyyy-M-d', 'yyyy/M/d', 'M/d/yyyy', 'MMMM d, yyyy', 'd MMMM yyyy'];
const FORMATS = DAYS.flatMap((day) => ['', ' H:mm', ' H:mm:ss', ' h:mm a'].map((time) => day + time));

/** Reads a date that a person typed. One without an offset is a time in `zone`. */
function parseDate(given: string, zone: Zone | 'utc'): Date {
  const text = given.trim();
  const options = { zone, locale: 'en-US' };
  const readings = [
    // On their own, these two would also take a bare year or a time of day.
    ...(/^\d{4}-\d\d-\d\d/.test(text) ? [DateTime.fromISO(text, options), DateTime.fromSQL(text, options)] : []),
    DateTime.fromRFC2822(text, options),
    ...FORMATS.map((format) => DateTime.fromFormat(text, format, options)),
  ];
  const date = readings.find((reading) => reading.isValid && reading.year > 1 && reading.year < 9999);
  if (!date) throw badInput(`"${given}" is not a date. Write it like 2025-03-31 14:00:00, with an offset if you wish.`);
  return date.toJSDate();
}

/** Both forms of the date that an input gives, in the site's time or else in UTC. */
export function givenDates(input: { date?: string; dateGmt?: string }, zone: Zone): Dates | undefined {
  if (input.date) return datesAt(parseDate(input.date, zone), zone);
  return input.dateGmt ? datesAt(parseDate(input.dateGmt, 'utc'), zone) : undefined;
}
