import type { InputFieldRef } from '@pothos/core';
import type { Types } from '../builder.js';
import type { InputBuilder } from '../relay/mutation.js';
import { OPTIONAL_ITEMS } from '../relay/nulls.js';
import type { Enum } from './enums.js';

/** An optional field of a `where` input. */
export type Input<Value> = InputFieldRef<Types, Value | null | undefined>;
export type ListInput<Value> = Input<(Value | null | undefined)[]>;

/** Makes the fields of a `where` input from their descriptions, with lists typed as WPGraphQL has them. */
export interface InputFields {
  readonly id: (description: string) => Input<string>;
  readonly ids: (description: string) => ListInput<string>;
  readonly int: (description: string) => Input<number>;
  readonly ints: (description: string) => ListInput<number>;
  readonly text: (description: string) => Input<string>;
  readonly texts: (description: string) => ListInput<string>;
  readonly flag: (description: string) => Input<boolean>;
  readonly oneOf: <Value extends string>(type: Enum<Value>, description: string) => Input<Value>;
  readonly someOf: <Value extends string>(type: Enum<Value>, description: string) => ListInput<Value>;
}

export function inputFields(t: InputBuilder): InputFields {
  return {
    id: (description) => t.id({ description }),
    ids: (description) => t.idList({ description, required: OPTIONAL_ITEMS }),
    int: (description) => t.int({ description }),
    ints: (description) => t.intList({ description, required: OPTIONAL_ITEMS }),
    text: (description) => t.string({ description }),
    texts: (description) => t.stringList({ description, required: OPTIONAL_ITEMS }),
    flag: (description) => t.boolean({ description }),
    oneOf: (type, description) => t.field({ type, description }),
    someOf: (type, description) => t.field({ type: [type as Enum], description, required: OPTIONAL_ITEMS }) as never,
  };
}

/** The input fields that give a `where` of this shape. */
export type FieldsOf<Where> = {
  [Key in keyof Where]-?: NonNullable<Where[Key]> extends readonly (infer Item)[]
    ? ListInput<Item>
    : Input<NonNullable<Where[Key]>>;
};
