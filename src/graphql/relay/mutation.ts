import type { FieldMap, InputFieldMap, InputShapeFromFields } from '@pothos/core';
import type { Context, SchemaKit, Types } from '../builder.js';
import { upperFirst } from '../type-names.js';

export type InputBuilder = PothosSchemaTypes.InputFieldBuilder<Types, 'InputObject'>;
export type ObjectBuilder<Parent> = PothosSchemaTypes.ObjectFieldBuilder<Types, Parent>;

/** Write the members in this order: the compiler learns each one's types from the one before. */
export interface MutationSpec<Fields extends InputFieldMap, Result extends object> {
  readonly description: string;
  readonly input: (t: InputBuilder) => Fields;
  readonly resolve: (input: InputShapeFromFields<Fields>, context: Context) => Result | Promise<Result>;
  readonly payload: (t: ObjectBuilder<Result>) => FieldMap;
}

/** Defines `name(input: NameInput!): NamePayload`, and carries `clientMutationId` from the one to the other. */
export function defineMutation<Fields extends InputFieldMap, Result extends object>(
  { builder }: SchemaKit,
  name: string,
  spec: MutationSpec<Fields, Result>,
): void {
  const input = builder.inputType(`${upperFirst(name)}Input`, {
    description: `What \`${name}\` takes.`,
    fields: (t) => ({
      ...(spec.input(t) as InputFieldMap),
      clientMutationId: t.string({ description: 'Any text. The payload returns it unchanged.' }),
    }),
  });
  const payload = builder.objectRef<{ clientMutationId?: string | null }>(`${upperFirst(name)}Payload`).implement({
    description: `What \`${name}\` returns.`,
    fields: (t) => ({
      ...spec.payload(t),
      clientMutationId: t.exposeString('clientMutationId', { description: 'The text that the input gave.' }),
    }),
  });
  builder.mutationField(name, (t) =>
    t.field({
      type: payload,
      description: spec.description,
      args: { input: t.arg({ type: input, required: true, description: 'What to do.' }) },
      resolve: async (_root, args, context) => {
        const { clientMutationId, ...given } = args.input;
        return { ...(await spec.resolve(given as InputShapeFromFields<Fields>, context)), clientMutationId };
      },
    }),
  );
}
