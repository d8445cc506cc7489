import { parseId, type RowKind } from '../relay/global-id.js';

/** For a relation that can be removed: null and the empty text mean none, which is 0. */
export function optionalId(id: string | number | null | undefined, kind: RowKind): number | undefined {
  if (id === undefined) return undefined;
  return id === null || id === '' ? 0 : parseId(id, kind);
}
