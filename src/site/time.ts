import { DateTime, FixedOffsetZone, IANAZone, type Zone } from 'luxon';
import type { Timestamp } from '../db/rows.js';

/** A site names its zone, or else gives an offset in hours. */
export function zoneOf(name: string, offsetHours: number): Zone {
  return IANAZone.isValidZone(name) ? IANAZone.create(name) : FixedOffsetZone.instance(Math.round(offsetHours * 60));
}

/** What clocks in the zone, UTC by default, show at an instant. */
export function toTimestamp(instant: Date, zone: Zone | 'utc' = 'utc'): Timestamp {
  return DateTime.fromJSDate(instant, { zone }).toFormat('yyyy-MM-dd HH:mm:ss', { locale: 'en-US' });
}

/** The instant at which clocks in the zone, UTC by default, show a time. */
export function toInstant(timestamp: Timestamp, zone: Zone | 'utc' = 'utc'): Date {
  return DateTime.fromSQL(timestamp, { zone }).toJSDate();
}
