import { TERM_COLUMNS, type Post, type Term } from '../../db/rows.js';
import { defineLoader, type Loader } from '../../store/loader.js';
import type { Scope } from '../../store/scope.js';
import type { MaybeAsync } from './maybe-async.js';

interface Child {
  id: number;
  parentId: number;
}

/** Loads a row and all those above it in one statement. Real sites have parents that are gone, and loops. */
function lineageLoader<Row extends Child>(table: string, columns: readonly string[]): Loader<number, Row[]> {
  return defineLoader(async ({ sql }, ids: readonly number[]) => {
    const rows = await sql<Row[]>`
      with recursive line (id) as (
        select unnest(${ids}::bigint[])
        union
        select (select parent_id from ${sql(table)} where id = line.id) from line where line.id <> 0
      )
      select ${sql(columns)} from ${sql(table)} where id = any(array(select id from line))`;
    const byId = new Map<number, Row>(rows.map((row) => [row.id, row]));
    return ids.map((id) => {
      const line = new Set<Row>();
      for (let row = byId.get(id); row && !line.has(row); row = byId.get(row.parentId)) line.add(row);
      return [...line];
    });
  });
}

function ancestorsBy<Row extends Child>(load: Loader<number, Row[]>): (scope: Scope, row: Row) => MaybeAsync<Row[]> {
  return (scope, { id, parentId }) =>
    parentId === 0
      ? []
      : load(scope, parentId).then((line) => {
          const loop = line.findIndex((row) => row.id === id);
          return loop < 0 ? line : line.slice(0, loop);
        });
}

/** The parent first, then its parent, and so on. It does not ask who is looking. */
export const postAncestors = ancestorsBy(
  lineageLoader<Pick<Post, 'id' | 'parentId' | 'slug'>>('posts', ['id', 'parent_id', 'slug']),
);

/** The same for a term, as whole rows. */
export const termAncestors = ancestorsBy(lineageLoader<Term>('terms', TERM_COLUMNS));
