import { badInput } from '../../errors.js';
import { CAPABILITIES_KEY, ROLES_OPTION } from '../../site/roles.js';
import type { Run } from '../source.js';
import { STAGED, STAGED_NAMES, type StagedName } from '../staged-tables.js';

/** The WordPress tables that share a database and a prefix. */
export interface TableSet {
  readonly number: number;
  readonly database: string;
  readonly prefix: string;
  /** How many rows each of its tables has. */
  readonly rows: Map<StagedName, number>;
}

/** Removes the staged rows of all sites but one, and gives its prefixed keys the standard prefix. */
export async function keepOneSite(run: Run, sets: readonly TableSet[], wanted: string | undefined): Promise<void> {
  const { sql } = run.tx;
  const site = await choose(run, sets, wanted);
  // The sites of a network share the users of its main prefix: wp_2_posts goes with wp_users.
  const network = sets.find(
    ({ database, prefix }) => database === site.database && prefix === site.prefix.replace(/\d+_$/, ''),
  );
  const people = site.rows.has('users') ? site : (network ?? site);

  for (const name of STAGED_NAMES) {
    const kept = name === 'users' || name === 'user_meta' ? people : site;
    const others = sets.filter((set) => set !== kept && set.rows.get(name));
    for (const { prefix, rows } of others)
      run.skipped.add('rows of other sites', prefix + STAGED[name].source, rows.get(name));
    if (others.length > 0) await sql`delete from ${sql(`staged_${name}`)} where site <> ${kept.number}`;
  }
  if (site.prefix === 'wp_') return;

  const renames = [
    ['options', 'name', 'user_roles', ROLES_OPTION],
    ['user_meta', 'key', 'capabilities', CAPABILITIES_KEY],
    ['user_meta', 'key', 'user_level', 'wp_user_level'],
  ] as const;
  for (const [name, column, suffix, standard] of renames) {
    const table = sql(`staged_${name}`);
    // What already has the standard name belongs to another site, and must grant nothing on this one.
    await sql`delete from ${table} where ${sql(column)} = ${standard}`;
    await sql`update ${table} set ${sql(column)} = ${standard} where lower(${sql(column)}) = lower(${site.prefix + suffix})`;
  }
}

async function choose(run: Run, sets: readonly TableSet[], wanted: string | undefined): Promise<TableSet> {
  const withPosts = sets.filter(({ rows }) => rows.has('posts'));
  // A lone copy such as backup_posts is not a site.
  const whole = withPosts.filter(({ rows }) => rows.size > 1);
  const sites = whole.length > 0 ? whole : withPosts;
  if (sites.length === 0)
    throw badInput(
      'The source has no WordPress posts table, such as wp_posts. Is it the right database, and all of it?',
    );

  const options = await run.tx.sql<{ site: number; name: string; value: string }[]>`
    select site, name, value from staged_options where name in ('home', 'blogname')`;
  const option = (set: TableSet, name: string): string =>
    options.find((row) => row.site === set.number && row.name === name)?.value ?? '';
  const manyDatabases = sites.some(({ database }) => database !== sites[0]?.database);
  const label = ({ database, prefix }: TableSet): string => (manyDatabases ? `${database}.${prefix}` : prefix);
  const matches = (set: TableSet): boolean =>
    wanted === undefined || [label(set), set.prefix, option(set, 'home')].includes(wanted.replace(/\/$/, ''));

  const [site, another] = sites.filter(matches);
  if (site && !another) return site;
  const lines = sites.map(
    (set) =>
      `  --site ${label(set) || "''"}  ${option(set, 'blogname')}  ${option(set, 'home')}  (posts: ${set.rows.get('posts')})`,
  );
  const cause = site ? `The source holds ${sites.length} sites.` : `The source has no site "${wanted}".`;
  throw badInput(`${cause} Choose one:\n${lines.map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n')}`, {
    sites: sites.map(label),
  });
}
