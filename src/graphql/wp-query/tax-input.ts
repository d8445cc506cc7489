import type { InputObjectRef } from '@pothos/core';
import { badInput } from '../../errors.js';
import type { Args } from '../../query/parse/php-values.js';
import type { SchemaKit, Types } from '../builder.js';
import { defineEnum, taxonomyEnum } from '../content/enums.js';
import { defineGroup, given, groupArgs, type Group, type Maybe } from './clause-group.js';

interface TaxClause {
  readonly taxonomy: string;
  readonly field?: Maybe<string>;
  readonly terms?: Maybe<readonly string[]>;
  readonly operator?: Maybe<string>;
  readonly includeChildren?: Maybe<boolean>;
}

export interface TaxQuery extends Group<TaxQuery> {
  readonly taxArray?: Maybe<readonly TaxClause[]>;
}

export function defineTaxQuery(kit: SchemaKit): InputObjectRef<Types, TaxQuery> {
  const field = defineEnum(kit, 'TaxQueryField', 'How a clause names its terms.', {
    ID: ['term_id', 'By database ID.'],
    SLUG: ['slug', 'By slug.'],
    NAME: ['name', 'By name.'],
    TAXONOMY_ID: ['term_taxonomy_id', "By WordPress's term_taxonomy_id."],
  });
  const operator = defineEnum(kit, 'TaxQueryOperator', 'Which of the terms a post must have.', {
    IN: ['IN', 'At least one.'],
    NOT_IN: ['NOT IN', 'None.'],
    AND: ['AND', 'All, and with includeChildren, all of their descendants too.'],
    EXISTS: ['EXISTS', 'Any term of the taxonomy.'],
    NOT_EXISTS: ['NOT EXISTS', 'No term of the taxonomy.'],
  });
  const clause = kit.builder.inputType('TaxArray', {
    description: "One test of a post's terms.",
    fields: (t) => ({
      taxonomy: t.field({ type: taxonomyEnum(kit), required: true, description: 'The taxonomy of the terms.' }),
      field: t.field({ type: field, description: 'How the terms are named. ID by default.' }),
      terms: t.stringList({ description: 'The terms. EXISTS and NOT_EXISTS take none.' }),
      operator: t.field({ type: operator, description: 'Which of the terms a post must have. IN by default.' }),
      includeChildren: t.boolean({ description: "Whether the terms' descendants count. True by default." }),
    }),
  });
  return defineGroup<TaxQuery>(kit, 'TaxQuery', {
    description: "Tests of a post's terms, as WP_Query's tax_query.",
    clauses: 'taxArray',
    clause,
  });
}

/** The value for `tax_query`. */
export const taxQueryArgs = (input: Maybe<TaxQuery>): Args | undefined =>
  input
    ? groupArgs(input, (group) => (group.taxArray ?? []).map((clause) => [undefined, clauseArgs(clause)]))
    : undefined;

function clauseArgs({ taxonomy, field, terms, operator, includeChildren }: TaxClause): Args {
  if (!terms && !operator?.endsWith('EXISTS'))
    throw badInput(`The taxQuery clause on "${taxonomy}" needs "terms", or the operator EXISTS.`);
  const odd = field === 'slug' || field === 'name' ? undefined : terms?.find((term) => !/^\d+$/.test(term));
  if (odd !== undefined) throw badInput(`"${odd.slice(0, 100)}" is not the ID of a term. Did you mean field: SLUG?`);
  return given({ taxonomy, field, terms, operator, include_children: includeChildren });
}
