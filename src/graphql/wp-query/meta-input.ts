import type { InputObjectRef } from '@pothos/core';
import { badInput } from '../../errors.js';
import { isNumeric, type Args } from '../../query/parse/php-values.js';
import type { SchemaKit, Types } from '../builder.js';
import { defineEnum } from '../content/enums.js';
import {
  checkRange,
  checkValueCount,
  COMPARISONS,
  defineGroup,
  given,
  groupArgs,
  SET_COMPARISONS,
  type Group,
  type Maybe,
} from './clause-group.js';

interface MetaClause {
  readonly name?: Maybe<string>;
  readonly key?: Maybe<string>;
  readonly keys?: Maybe<readonly string[]>;
  readonly compareKey?: Maybe<string>;
  readonly caseSensitiveKey?: Maybe<boolean>;
  readonly value?: Maybe<string>;
  readonly values?: Maybe<readonly string[]>;
  readonly compare?: Maybe<string>;
  readonly type?: Maybe<string>;
  readonly decimals?: Maybe<number>;
}

export interface MetaQuery extends Group<MetaQuery> {
  readonly metaArray?: Maybe<readonly MetaClause[]>;
}

const TEXT_COMPARISONS = {
  LIKE: ['LIKE', 'Contains the text.'],
  NOT_LIKE: ['NOT LIKE', 'Does not contain the text.'],
  REGEXP: ['REGEXP', 'Matches the regular expression.'],
  NOT_REGEXP: ['NOT REGEXP', 'Does not match the regular expression.'],
} as const;

const CASTS = {
  CHAR: ['CHAR', 'Text, without regard to case, accents or trailing spaces.'],
  BINARY: ['BINARY', 'Text, byte for byte.'],
  NUMERIC: ['NUMERIC', 'The whole number that the value starts with, or 0.'],
  SIGNED: ['SIGNED', 'The same as NUMERIC.'],
  UNSIGNED: ['UNSIGNED', 'A whole number, where a negative one wraps around to a huge one.'],
  DECIMAL: ['DECIMAL', 'A number, rounded to "decimals" places.'],
  DATE: ['DATE', 'A date, such as 2024-06-01 or 20240601.'],
  DATETIME: ['DATETIME', 'A date with a time.'],
  TIME: ['TIME', 'A time, such as 09:30.'],
} as const;

export function defineMetaQuery(kit: SchemaKit): InputObjectRef<Types, MetaQuery> {
  const compare = defineEnum(kit, 'MetaCompareEnum', 'How a meta value is tested.', {
    ...COMPARISONS,
    ...SET_COMPARISONS,
    ...TEXT_COMPARISONS,
    EXISTS: ['EXISTS', 'The post has the key.'],
    NOT_EXISTS: ['NOT EXISTS', 'The post lacks the key.'],
  });
  const compareKey = defineEnum(
    kit,
    'MetaKeyCompareEnum',
    'How a meta key is matched. A negative test wants no key of the post to match.',
    {
      EQUAL_TO: COMPARISONS.EQUAL_TO,
      NOT_EQUAL_TO: COMPARISONS.NOT_EQUAL_TO,
      IN: SET_COMPARISONS.IN,
      NOT_IN: SET_COMPARISONS.NOT_IN,
      ...TEXT_COMPARISONS,
    },
  );
  const type = defineEnum(kit, 'MetaTypeEnum', 'What a meta value is read as.', CASTS);
  const clause = kit.builder.inputType('MetaArray', {
    description: "One test of a post's meta. A key that is not public needs editing rights.",
    fields: (t) => ({
      name: t.string({ description: 'A name by which an ordering can refer to this clause.' }),
      key: t.string({ description: 'The meta key.' }),
      keys: t.stringList({ description: 'Several meta keys, in the place of "key".' }),
      compareKey: t.field({ type: compareKey, description: 'How the key is matched. By default it must be equal.' }),
      caseSensitiveKey: t.boolean({ description: 'Whether a regular expression for the key minds case.' }),
      value: t.string({ description: 'What to compare with. Without one, the post only needs the key.' }),
      values: t.stringList({ description: 'The values for IN and BETWEEN, in the place of "value".' }),
      compare: t.field({ type: compare, description: 'The test. EQUAL_TO by default, or IN with "values".' }),
      type: t.field({ type, description: 'What the stored value is read as. CHAR by default.' }),
      decimals: t.int({ description: 'The places that DECIMAL keeps. 0 by default, as in WordPress.' }),
    }),
  });
  return defineGroup<MetaQuery>(kit, 'MetaQuery', {
    description: "Tests of a post's meta, as WP_Query's meta_query.",
    clauses: 'metaArray',
    clause,
  });
}

/** The value for `meta_query`. */
export const metaQueryArgs = (input: Maybe<MetaQuery>): Args | undefined =>
  input
    ? groupArgs(input, (group) => (group.metaArray ?? []).map((clause) => [clause.name, clauseArgs(clause)]))
    : undefined;

export const metaClausesOf = (input: Maybe<MetaQuery>): MetaClause[] =>
  input ? [...(input.metaArray ?? []), ...(input.groups ?? []).flatMap(metaClausesOf)] : [];

function clauseArgs(clause: MetaClause): Args {
  const { name, compareKey, type, decimals } = clause;
  if (typeof name === 'string' && (!/^[a-z_][\w-]*$/i.test(name) || ['key', 'value', 'relation'].includes(name))) {
    throw badInput(`"${name.slice(0, 100)}" cannot name a metaQuery clause. Use a word such as "price_clause".`);
  }
  if ((clause.keys && typeof clause.key === 'string') || (clause.values && typeof clause.value === 'string')) {
    throw badInput('A metaQuery clause takes "key" or "keys", and "value" or "values", but not both.');
  }
  const [key, value] = [clause.keys ?? clause.key ?? undefined, clause.values ?? clause.value ?? undefined];
  if (key === undefined && value === undefined) throw badInput('A metaQuery clause needs a key or a value.');
  if (typeof decimals === 'number' && type !== 'DECIMAL') throw badInput('"decimals" needs type: DECIMAL.');
  checkRange('decimals', decimals, 0, 30);
  checkValues(clause, value);
  const cast = typeof decimals === 'number' ? `DECIMAL(65,${decimals})` : type;
  return given({
    key,
    value,
    compare: clause.compare,
    type: cast,
    compare_key: compareKey,
    type_key: clause.caseSensitiveKey ? 'BINARY' : undefined,
  });
}

function checkValues({ compare, type }: MetaClause, value: string | readonly string[] | undefined): void {
  const operator = compare ?? (value === undefined ? 'EXISTS' : typeof value === 'string' ? '=' : 'IN');
  if (operator.endsWith('EXISTS')) return;
  const takesList = /(IN|BETWEEN)$/.test(operator);
  const values = typeof value === 'string' ? (takesList ? value.split(/[,\s]+/) : [value]) : (value ?? []);
  checkValueCount(operator, values.length, 'a meta value');
  if (/LIKE|REGEXP/.test(operator) || !type || type === 'CHAR' || type === 'BINARY') return;
  const odd = values.find((text) => (/DATE|TIME/.test(type) ? !/^-?\d[\d\s:./T-]*$/.test(text) : !isNumeric(text)));
  if (odd !== undefined) throw badInput(`"${odd.slice(0, 100)}" cannot be compared as ${type}.`);
}
