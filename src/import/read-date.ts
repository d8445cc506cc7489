import type { Timestamp } from '../db/rows.js';

const PLAIN = /^[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8]) (?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d$/;
const PARTS = /^(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[ T](\d\d?):(\d\d?)(?::(\d\d?))?)?/;

/** Null for a zero, missing or unreadable date. An impossible one, such as 30 February, runs on as it does in PHP. */
export function readDate(text: string): Timestamp | null {
  if (PLAIN.test(text)) return text;
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = (PARTS.exec(text.trim()) ?? [])
    .slice(1)
    .map((part) => Number(part) || 0);
  if (year === 0) return null;
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  date.setUTCHours(hour, minute, second);
  const inRange = date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999;
  return inRange ? date.toISOString().slice(0, 19).replace('T', ' ') : null;
}
