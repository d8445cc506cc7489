import { perSchema } from '../builder.js';
import { defineDateQuery } from './date-input.js';
import { defineMetaQuery } from './meta-input.js';
import { defineTaxQuery } from './tax-input.js';

export { dateQueryArgs, type DateQuery } from './date-input.js';
export { metaQueryArgs, type MetaQuery } from './meta-input.js';
export { taxQueryArgs, type TaxQuery } from './tax-input.js';

/** The nested filters, for any `where`. Their names are those of WPGraphQL's tax and meta query add-ons. */
export const clauseInputs = perSchema((kit) => ({
  taxQuery: defineTaxQuery(kit),
  metaQuery: defineMetaQuery(kit),
  dateQuery: defineDateQuery(kit),
}));
