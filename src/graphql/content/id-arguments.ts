import type { ArgumentRef } from '@pothos/core';
import { badInput } from '../../errors.js';
import type { SchemaKit, Types } from '../builder.js';
import { databaseIdOf, decodeGlobalId, type RowKind } from '../relay/global-id.js';
import { defineEnum, type Enum } from './enums.js';

const ID_TYPES = {
  ID: 'By its global ID.',
  DATABASE_ID: 'By its database ID.',
  URI: 'By its address, or the path in it.',
  SLUG: 'By its slug.',
  NAME: 'By its name.',
  SOURCE_URL: 'By the address of one of its files.',
  LOCATION: 'By the location that it is put in.',
  EMAIL: 'By their e-mail address. For themselves and who may list users.',
  USERNAME: 'By the name that they sign in with. For themselves and who may list users.',
};

export type IdType = keyof typeof ID_TYPES;

/** The enum of the ways to name one kind of node: both kinds of ID, and these. */
export function idTypeEnum(kit: SchemaKit, name: string, more: readonly IdType[] = []): Enum<IdType> {
  const values = (['ID', 'DATABASE_ID', ...more] as const).map((by) => [by, [by, ID_TYPES[by]]] as const);
  return defineEnum<IdType>(kit, name, 'What an `id` argument is.', Object.fromEntries(values));
}

export const idArguments = (
  t: PothosSchemaTypes.QueryFieldBuilder<Types, object>,
  idType: Enum<IdType>,
): { id: ArgumentRef<Types, string>; idType: ArgumentRef<Types, IdType | null | undefined> } => ({
  id: t.arg.id({ required: true, description: 'What names it.' }),
  idType: t.arg({ type: idType, description: 'What `id` is. By default, a global ID or a database ID.' }),
});

export interface NodeRequest {
  readonly id: string;
  readonly idType?: IdType | null;
}

/** The database ID in an `id` argument. The ID of another kind of node finds nothing, and what is no ID is refused. */
export function rowIdOf({ id, idType }: NodeRequest, kind: RowKind): number {
  const rowId = databaseIdOf(id, kind);
  if (rowId !== undefined || idType === 'DATABASE_ID' || decodeGlobalId(id)) return rowId ?? 0;
  throw badInput(`"${id}" is neither a global ID nor a database ID. Say what it is with "idType".`);
}
