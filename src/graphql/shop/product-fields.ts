import type { FieldMap } from '@pothos/core';
import { DateTime } from 'luxon';
import type { Post } from '../../db/rows.js';
import { loadSummary, type Summary } from '../../shop/lookup/summary.js';
import { productMeta } from '../../shop/product-details.js';
import type { Site } from '../../site/site.js';
import type { Meta } from '../../store/meta.js';
import type { Context, SchemaKit } from '../builder.js';
import { FEATURE } from '../content/post-features.js';
import type { ObjectBuilder } from '../relay/mutation.js';

export type ProductBuilder = ObjectBuilder<Post>;
type Resolver<Value> = (product: Post, args: unknown, context: Context) => Promise<Value>;

export const fromMeta =
  <Value>(read: (meta: Meta, context: Context) => Value): Resolver<Value> =>
  async (product, _args, context) =>
    read(await productMeta(context, product), context);

/** Null for a product that has just been deleted. */
export const fromSummary =
  <Value>(read: (summary: Summary) => Value): Resolver<Value | undefined> =>
  async (product, _args, context) => {
    const summary = await loadSummary(context, product.id);
    return summary && read(summary);
  };

/** WooGraphQL's dates carry the site's offset, unlike WPGraphQL's. */
export const withOffset = (site: Site, instant: Date): string | null =>
  DateTime.fromJSDate(instant, { zone: site.zone }).toISO({ suppressMilliseconds: true })?.replace(/Z$/, '+00:00') ??
  null;

export type Trait =
  'ProductUnion' | `ProductWith${'Pricing' | 'Dimensions' | 'Attributes'}` | `${'Inventoried' | 'Downloadable'}Product`;

/** An interface for something that several kinds of product have. */
export function defineTrait(
  { builder }: SchemaKit,
  name: Trait,
  description: string,
  fields: (t: ProductBuilder) => FieldMap,
): void {
  builder.interfaceType(name, {
    ...FEATURE,
    description,
    fields: (t) => ({
      databaseId: t.exposeInt('id', { nullable: false, description: 'The ID that WordPress gave it.' }),
      ...fields(t as never),
    }),
  });
}
