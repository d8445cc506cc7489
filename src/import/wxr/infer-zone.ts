import { IANAZone } from 'luxon';
import type { Sql } from '../../db/connect.js';

/** One for each common way of changing the clocks. */
const ZONES = `America/New_York America/Chicago America/Denver America/Los_Angeles America/Anchorage America/Halifax
  America/St_Johns America/Mexico_City America/Santiago America/Sao_Paulo Europe/London Europe/Berlin Europe/Athens
  Europe/Istanbul Europe/Moscow Africa/Cairo Asia/Jerusalem Asia/Tehran Australia/Sydney Australia/Adelaide
  Pacific/Auckland`.split(/\s+/);

export interface InferredZone {
  readonly name: string;
  readonly offsetMinutes: number;
}

/** The zone that explains the two dates of the latest posts: one with summer time if they show it, else an offset. */
export async function inferZone(sql: Sql): Promise<InferredZone | undefined> {
  const samples = await sql<{ at: number; minutes: number }[]>`
    select extract(epoch from date_gmt)::bigint * 1000 as at, round(extract(epoch from date - date_gmt) / 900)::int * 15 as minutes
    from staged_posts where date - date_gmt between '-12 hours' and '14 hours' order by date_gmt desc limit 200`;
  const [latest] = samples;
  if (!latest) return undefined;
  const fixed = samples.filter(({ minutes }) => minutes === latest.minutes).length;
  let best = { name: '', fits: Math.max(fixed, samples.length * 0.9) };
  for (const name of fixed === samples.length ? [] : ZONES) {
    const zone = IANAZone.create(name);
    const fits = samples.filter(({ at, minutes }) => zone.offset(at) === minutes).length;
    if (fits > best.fits) best = { name, fits };
  }
  return { name: best.name, offsetMinutes: latest.minutes };
}
