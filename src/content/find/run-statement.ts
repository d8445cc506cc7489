import { render, type Piece } from '../../query/sql.js';
import type { Scope } from '../../store/scope.js';

export async function runStatement<Row extends object>(scope: Scope, piece: Piece): Promise<Row[]> {
  const { text, parameters } = render(piece);
  return scope.sql.unsafe<Row[]>(text, parameters.map(({ value }) => value), { prepare: true });
}
