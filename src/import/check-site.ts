import { only, type Sql } from '../db/connect.js';
import { PressgateError } from '../errors.js';
import { readInstallation } from '../store/installation.js';
import type { SourceKind } from './source.js';

/** The installation fact `import`. */
export interface ImportFact {
  /** The fullest kind of source so far: an export file after a dump does not take the options away. */
  readonly source: SourceKind;
  readonly address: string;
  readonly at: string;
}

export interface Situation {
  /** What is here: nothing, the demo site, or an earlier import of the same site. */
  readonly holds: 'nothing' | 'demo' | 'same site';
  readonly earlier?: ImportFact;
  readonly address: string;
}

const ELSEWHERE = 'Import it into another PRESSGATE_DATA_DIR or DATABASE_URL.';
const bare = (address: string): string => address.toLowerCase().replace(/^(?:https?:)?\/\/(?:www\.)?|\/+$/g, '');

/** The scheme and `www` do not count, and an unknown address fits any. */
export const isSameAddress = (one: string, other: string): boolean => !one || !other || bare(one) === bare(other);

/** Refuses a staged site that is not the one here. `moved` vouches for a site whose address has changed. */
export async function checkSite(sql: Sql, moved = false): Promise<Situation> {
  const [home] = await sql<
    { value: string }[]
  >`select value from staged_options where name in ('home', 'siteurl') order by name`;
  const address = home?.value ?? '';
  if (await readInstallation<boolean>(sql, 'demo')) return { holds: 'demo', address };

  const earlier = await readInstallation<ImportFact>(sql, 'import');
  if (!earlier) {
    await refuseOwnPosts(sql);
    return { holds: 'nothing', address };
  }
  if (!moved && !isSameAddress(address, earlier.address)) {
    const message = `This installation holds ${earlier.address}, and the source is a different site: ${address}. ${ELSEWHERE} If it is the same site at a new address, add --moved.`;
    throw new PressgateError('CONFLICT', message);
  }

  // Sites under development often share an address. A post keeps its type, and its date or its slug.
  const { shared, alike } = only(
    await sql<{ shared: number; alike: number }[]>`
      select count(*) as shared, count(*) filter (where new.type = old.type and (new.date = old.date or new.slug = old.slug)) as alike
      from staged_posts new join posts old using (id)`,
  );
  if (shared >= 5 && alike < shared / 2) {
    const message = `The source is a different site: ${shared - alike} of the ${shared} post IDs that both have stand for other posts. ${ELSEWHERE}`;
    throw new PressgateError('CONFLICT', message);
  }
  return { holds: 'same site', earlier, address: address || earlier.address };
}

/** For an installation that nothing was imported into. */
export async function refuseOwnPosts(sql: Sql): Promise<void> {
  if ((await sql`select from posts limit 1`).length === 0) return;
  throw new PressgateError(
    'CONFLICT',
    `This installation has posts of its own, so the source is a different site. ${ELSEWHERE}`,
  );
}
