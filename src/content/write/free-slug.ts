import { SLUG_LENGTH, truncateSlug } from '../../formats/slug.js';
import type { Writer } from '../../store/write.js';

const BATCH = 50;

/** Keeps other writers off a slug and all of its numbered forms until the commit. */
export async function lockSlug({ sql }: Writer, space: string, slug: string): Promise<void> {
  const stem = slug.slice(0, 150).replace(/[-\d]+$/, '');
  await sql`select pg_advisory_xact_lock(hashtext(${`pressgate:slug:${space}`}), hashtext(${stem}))`;
}

/** The first of `slug`, `slug-2`, `slug-3`, … that is not taken. */
export async function firstFreeSlug(
  slug: string,
  takenAmong: (candidates: string[]) => Promise<string[]>,
): Promise<string> {
  for (let from = 1; ; from += BATCH) {
    const candidates = Array.from({ length: BATCH }, (_, index) => numbered(slug, from + index));
    const taken = await takenAmong(candidates);
    const free = candidates.find((candidate) => !taken.includes(candidate));
    if (free !== undefined) return free;
  }
}

function numbered(slug: string, number: number): string {
  const suffix = `-${number}`;
  return number === 1 ? slug : truncateSlug(slug, SLUG_LENGTH - suffix.length).replace(/-+$/, '') + suffix;
}
