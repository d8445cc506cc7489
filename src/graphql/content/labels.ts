import type { ObjectRef } from '@pothos/core';
import type { PostType } from '../../site/post-types.js';
import type { SchemaKit, Types } from '../builder.js';
import { upperFirst } from '../type-names.js';

/** Each label in English. `One` and `Many` stand for the type's names, and `one` and `many` for them in lower case. */
const LABELS = {
  name: 'Many',
  singularName: 'One',
  menuName: 'Many',
  addNew: 'Add',
  addNewItem: 'Add One',
  newItem: 'New One',
  editItem: 'Edit One',
  viewItem: 'View One',
  viewItems: 'View Many',
  allItems: 'All Many',
  searchItems: 'Search Many',
  notFound: 'No many found.',
  notFoundInTrash: 'No many found in Trash.',
  parentItemColon: 'Parent One:',
  archives: 'One Archives',
  attributes: 'One Attributes',
  insertIntoItem: 'Insert into one',
  uploadedToThisItem: 'Uploaded to this one',
  featuredImage: 'Featured image',
  setFeaturedImage: 'Set featured image',
  removeFeaturedImage: 'Remove featured image',
  useFeaturedImage: 'Use as featured image',
  filterItemsList: 'Filter many list',
  itemsList: 'Many list',
  itemsListNavigation: 'Many list navigation',
};

function labelOf(pattern: string, { graphql, name, label }: PostType): string {
  const one = (graphql?.single ?? name).replace(/(?<=.)[A-Z]/g, ' $&').toLowerCase();
  const names: Record<string, string> = { one, One: upperFirst(one), many: label.toLowerCase(), Many: label };
  return pattern.replace(/\b(?:one|many)\b/gi, (word) => names[word] ?? word);
}

export const defineLabels = ({ builder }: SchemaKit): ObjectRef<Types, PostType> =>
  builder.objectRef<PostType>('PostTypeLabelDetails').implement({
    description: "English texts for an editing screen, made from a post type's names.",
    fields: (t) =>
      Object.fromEntries(
        Object.entries(LABELS).map(([name, pattern]) => [
          name,
          t.string({
            description: `Such as "${pattern.replace(/one/i, 'Post').replace(/many/i, 'Posts')}".`,
            resolve: (type) => labelOf(pattern, type),
          }),
        ]),
      ),
  });
