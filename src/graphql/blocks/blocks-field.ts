import type { FieldRef } from '@pothos/core';
import { blocksOf, type ContentBlock } from '../../content/rendered/index.js';
import type { Post } from '../../db/rows.js';
import { perSchema, type SchemaKit, type Types } from '../builder.js';

const contentBlockType = perSchema(({ builder }) => {
  const type = builder.objectRef<ContentBlock>('ContentBlock');
  type.implement({
    description: 'One block of the block editor.',
    fields: (t) => ({
      name: t.exposeString('name', {
        nullable: false,
        description: 'Its type, such as core/paragraph. Classic content is core/freeform.',
      }),
      attributes: t.expose('attributes', {
        type: 'JSON',
        nullable: false,
        description:
          'The attributes saved in its opening comment. Those that the editor reads from the HTML are not here.',
      }),
      innerHtml: t.exposeString('innerHtml', {
        nullable: false,
        description: 'Its own HTML as saved, without its inner blocks.',
      }),
      innerBlocks: t.field({
        type: [type],
        nullable: false,
        description: 'The blocks inside it. For a synced pattern, the blocks of the pattern.',
        resolve: (block) => block.innerBlocks,
      }),
      renderedHtml: t.string({
        nullable: false,
        description: 'Its HTML as it is in the rendered content, with its inner blocks.',
        resolve: (block) => block.renderedHtml(),
      }),
    }),
  });
  return type;
});

/** The `blocks` field, for a type or interface whose posts have content. */
export function blocksField<Kind extends 'Object' | 'Interface'>(
  kit: SchemaKit,
  t: PothosSchemaTypes.FieldBuilder<Types, Post, Kind>,
): FieldRef<Types, unknown, Kind> {
  return (t as PothosSchemaTypes.FieldBuilder<Types, Post, 'Object'>).field({
    type: [contentBlockType(kit)],
    description: 'The content as a tree of blocks. Null if a password protects it.',
    resolve: (post, _args, context) => blocksOf(context, post),
  });
}
