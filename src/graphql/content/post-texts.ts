import type { FieldMap } from '@pothos/core';
import { canReadSource, isRestricted } from '../../content/read/post-access.js';
import { renderContent, renderExcerpt, renderPlainTitle } from '../../content/rendered/index.js';
import type { Post } from '../../db/rows.js';
import { blocksField } from '../blocks/blocks-field.js';
import type { SchemaKit } from '../builder.js';
import type { ObjectBuilder } from '../relay/mutation.js';
import { formatEnum } from './enums.js';
import { FEATURE } from './post-features.js';

const RENDERERS = { title: renderPlainTitle, content: renderContent, excerpt: renderExcerpt };

/** WordPress makes a protected post's automatic excerpt from its password form, even for those who may edit it. */
const PROTECTED_EXCERPT =
  '<p>This content is password-protected. To view it, please enter the password below. Password:</p>\n';

/** One of a post's texts, rendered or as it is stored. An empty one is null, as in WPGraphQL. */
export function textField(
  kit: SchemaKit,
  t: ObjectBuilder<Post>,
  column: keyof typeof RENDERERS,
  description: string,
): FieldMap[string] {
  return t.string({
    description,
    args: { format: t.arg({ type: formatEnum(kit), description: 'RENDERED by default.' }) },
    resolve: async (post, { format }, scope) => {
      if (format === 'raw') return (canReadSource(scope, post) && post[column]) || null;
      if (column !== 'title' && isRestricted(scope, post)) return null;
      if (column === 'excerpt' && post.password !== '' && post.excerpt.trim() === '') return PROTECTED_EXCERPT;
      return (await RENDERERS[column](scope, post)) || null;
    },
  });
}

export function definePostTexts(kit: SchemaKit): void {
  const { builder } = kit;
  builder.interfaceType('NodeWithTitle', {
    ...FEATURE,
    description: 'Content that has a title.',
    fields: (t) => ({ title: textField(kit, t as never, 'title', 'Its title.') }),
  });
  builder.interfaceType('NodeWithContentEditor', {
    ...FEATURE,
    description: 'Content that has a body.',
    fields: (t) => ({
      content: textField(kit, t as never, 'content', 'Its body, as HTML.'),
      blocks: blocksField(kit, t),
    }),
  });
  builder.interfaceType('NodeWithExcerpt', {
    ...FEATURE,
    description: 'Content that has a summary.',
    fields: (t) => ({
      excerpt: textField(kit, t as never, 'excerpt', 'Its summary as HTML, made from the body if none was written.'),
    }),
  });
}
