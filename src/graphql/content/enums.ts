import type { EnumRef } from '@pothos/core';
import { menuLocationsOf } from '../../content/read/menu-locations.js';
import { perSchema, type SchemaKit, type Types } from '../builder.js';
import { enumValueName, isExposed } from '../type-names.js';
import { MIME_TYPES } from './mime-types.js';

export type Enum<Value extends string = string> = EnumRef<Types, Value>;

/** An enum from a table of `NAME: [what resolvers get, description]`. */
export function defineEnum<const Value extends string>(
  { builder }: SchemaKit,
  name: string,
  description: string,
  table: Readonly<Record<string, readonly [value: Value, description: string]>>,
): Enum<Value> {
  const values = Object.entries(table).map(([key, [value, about]]) => [key, { value, description: about }] as const);
  return builder.enumType(name, { description, values: Object.fromEntries(values) }) as Enum<Value>;
}

/** An enum of names that the site or WordPress gives. Resolvers get the name itself. */
export function enumOfNames(kit: SchemaKit, name: string, description: string, names: Iterable<string>): Enum {
  const entries = [...names].map((value) => [enumValueName(value), [value, `Stands for "${value}".`]] as const);
  // GraphQL has no empty enums. This is the value that WPGraphQL puts in one.
  return defineEnum(
    kit,
    name,
    description,
    entries.length > 0 ? Object.fromEntries(entries) : { EMPTY: ['', 'None.'] },
  );
}

export const orderEnum = perSchema((kit) =>
  defineEnum(kit, 'OrderEnum', 'The direction of an ordering.', {
    ASC: ['ASC', 'Lowest or oldest first.'],
    DESC: ['DESC', 'Highest or newest first.'],
  }),
);

export const relationEnum = perSchema((kit) =>
  defineEnum(kit, 'RelationEnum', 'How conditions are combined.', {
    AND: ['AND', 'All must hold.'],
    OR: ['OR', 'At least one must hold.'],
  }),
);

export const formatEnum = perSchema((kit) =>
  defineEnum(kit, 'PostObjectFieldFormatEnum', 'The form in which a text is returned.', {
    RAW: ['raw', 'As it is stored. Null for a viewer without editing rights.'],
    RENDERED: ['rendered', 'As it is shown to readers.'],
  }),
);

const POST_STATUSES = `publish future draft pending private trash auto-draft inherit in-progress failed request-pending
  request-confirmed request-failed request-completed wc-pending wc-processing wc-on-hold wc-completed wc-cancelled
  wc-refunded wc-failed wc-checkout-draft`.split(/\s+/);

export const postStatusEnum = perSchema((kit) =>
  enumOfNames(kit, 'PostStatusEnum', 'The status of a post of any type.', POST_STATUSES),
);

/** Resolvers get what `Comment.approved` holds. */
export const commentStatusEnum = perSchema((kit) =>
  defineEnum(kit, 'CommentStatusEnum', 'Where a comment stands in moderation.', {
    APPROVE: ['1', 'Shown to everyone.'],
    HOLD: ['0', 'Waiting for a moderator.'],
    SPAM: ['spam', 'Marked as spam.'],
    TRASH: ['trash', 'In the trash.'],
  }),
);

export const contentTypeEnum = perSchema((kit) => {
  const names = [...kit.site.postTypes.values()].filter(isExposed).map((type) => type.name);
  return enumOfNames(kit, 'ContentTypeEnum', 'A type of content.', names);
});

export const taxonomyEnum = perSchema((kit) => {
  const entries = [...kit.site.taxonomies.values()]
    .filter(isExposed)
    .map(({ name, graphql }) => [enumValueName(graphql.single), [name, `Stands for "${name}".`]] as const);
  return defineEnum(kit, 'TaxonomyEnum', 'A taxonomy.', Object.fromEntries(entries));
});

export const userRoleEnum = perSchema((kit) =>
  enumOfNames(kit, 'UserRoleEnum', 'A role that users can have.', kit.site.roles.keys()),
);

export const menuLocationEnum = perSchema((kit) =>
  enumOfNames(kit, 'MenuLocationEnum', 'A place in the layout that holds a menu.', menuLocationsOf(kit.site).keys()),
);

export const mimeTypeEnum = perSchema((kit) => enumOfNames(kit, 'MimeTypeEnum', 'The type of a file.', MIME_TYPES));

export const categoryDisplayEnum = perSchema((kit) =>
  defineEnum(kit, 'ProductCategoryDisplay', "What a product category's archive shows.", {
    DEFAULT: ['default', "What the shop's settings say."],
    PRODUCTS: ['products', 'Its products.'],
    SUBCATEGORIES: ['subcategories', 'The categories under it.'],
    BOTH: ['both', 'The categories under it, and its products.'],
  }),
);
