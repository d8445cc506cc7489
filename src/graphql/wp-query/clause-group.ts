import type { InputObjectRef, InputType } from '@pothos/core';
import { badInput } from '../../errors.js';
import { checkLimit } from '../../query/limits.js';
import type { Args } from '../../query/parse/php-values.js';
import { perSchema, type SchemaKit, type Types } from '../builder.js';
import { defineEnum, relationEnum } from '../content/enums.js';

export type Maybe<Value> = Value | null | undefined;

export interface Group<Self> {
  readonly relation?: Maybe<string>;
  readonly groups?: Maybe<readonly Self[]>;
}

export const COMPARISONS = {
  EQUAL_TO: ['=', 'Equals the value.'],
  NOT_EQUAL_TO: ['!=', 'Differs from the value.'],
  GREATER_THAN: ['>', 'Is above the value.'],
  GREATER_THAN_OR_EQUAL_TO: ['>=', 'Is the value or above.'],
  LESS_THAN: ['<', 'Is below the value.'],
  LESS_THAN_OR_EQUAL_TO: ['<=', 'Is the value or below.'],
} as const;

export const SET_COMPARISONS = {
  IN: ['IN', 'Is one of the values.'],
  NOT_IN: ['NOT IN', 'Is none of the values.'],
  BETWEEN: ['BETWEEN', 'Lies between two values, both included.'],
  NOT_BETWEEN: ['NOT BETWEEN', 'Lies outside two values.'],
} as const;

export const comparisonEnum = perSchema((kit) =>
  defineEnum(kit, 'WpQueryCompareEnum', 'How two numbers are compared.', COMPARISONS),
);

/** The input type of a group, whose clauses are in the field named `clauses`. */
export function defineGroup<Input extends Group<Input>>(
  kit: SchemaKit,
  name: string,
  { description, clauses, clause }: { description: string; clauses: keyof Input & string; clause: InputType<Types> },
): InputObjectRef<Types, Input> {
  const group = kit.builder.inputRef<Record<string, unknown>, false>(name);
  group.implement({
    description,
    fields: (t) => ({
      relation: t.field({
        type: relationEnum(kit),
        description: 'How the clauses and the groups are combined. AND by default.',
      }),
      [clauses]: t.field({ type: [clause], description: 'The clauses.' }),
      groups: t.field({ type: [group], description: 'Nested groups, each with a relation of its own.' }),
    }),
  });
  return group as unknown as InputObjectRef<Types, Input>;
}

/** The fields that were given. GraphQL's null says nothing, where PHP's would be an empty value. */
export const given = (fields: Args): Args =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined && value !== null));

/** A group as WP_Query takes it. Its members get names, since an object would put numbered ones first. */
export function groupArgs<Input extends Group<Input>>(
  input: Input,
  clausesOf: (group: Input) => readonly (readonly [name: Maybe<string>, clause: Args])[],
  depth = 1,
): Args {
  checkLimit('nesting', depth);
  checkLimit('clauses', input.groups?.length ?? 0);
  const groups = (input.groups ?? []).map((inner) => [undefined, groupArgs(inner, clausesOf, depth + 1)] as const);
  const members = [...clausesOf(input), ...groups].map(
    ([name, member], index) => [name ?? `#${index}`, member] as const,
  );
  checkLimit('clauses', members.length);
  const repeated = members.find(([name], index) => members.findIndex(([other]) => other === name) < index);
  if (repeated) throw badInput(`Two clauses of one group are named "${repeated[0]}".`);
  return { ...Object.fromEntries(members), relation: input.relation ?? 'AND' };
}

export function checkValueCount(operator: string, count: number, what: string): void {
  const needed = operator.endsWith('BETWEEN')
    ? 'two values'
    : operator.endsWith('IN')
      ? 'at least one value'
      : 'one value';
  const fits = operator.endsWith('BETWEEN') ? count === 2 : operator.endsWith('IN') ? count > 0 : count === 1;
  if (!fits) throw badInput(`Comparing ${what} with ${operator} takes ${needed}, but got ${count}.`);
}

export function checkRange(name: string, value: Maybe<number>, least: number, most = Infinity): void {
  if (typeof value !== 'number' || (value >= least && value <= most)) return;
  throw badInput(
    `"${name}" must be ${most === Infinity ? `${least} or more` : `from ${least} to ${most}`}, but is ${value}.`,
  );
}
