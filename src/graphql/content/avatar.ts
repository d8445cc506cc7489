import type { FieldMap } from '@pothos/core';
import { avatarOf, type Avatar } from '../../users/avatar.js';
import { perSchema, type SchemaKit } from '../builder.js';
import type { ObjectBuilder } from '../relay/mutation.js';
import { defineEnum } from './enums.js';

const ratingEnum = perSchema((kit) =>
  defineEnum(kit, 'AvatarRatingEnum', 'The most explicit picture that may be shown.', {
    G: ['G', 'Fit for everyone.'],
    PG: ['PG', 'Fit for those over 13.'],
    R: ['R', 'Fit for those over 17.'],
    X: ['X', 'For adults only.'],
  }),
);

export const avatarType = perSchema(({ builder }) =>
  builder.objectRef<Avatar>('Avatar').implement({
    description: "A person's picture.",
    fields: (t) => ({
      url: t.exposeString('url', { description: 'The address of the image.' }),
      size: t.exposeInt('size', { description: 'The length of its sides, in pixels.' }),
      width: t.exposeInt('size', { description: 'Its width in pixels.' }),
      height: t.exposeInt('size', { description: 'Its height in pixels.' }),
      default: t.string({
        description: 'What someone without a picture gets.',
        resolve: (avatar) => avatar.default || null,
      }),
      forceDefault: t.exposeBoolean('forceDefault', { description: 'Whether the default is shown in any case.' }),
      rating: t.string({
        description: 'The most explicit rating allowed.',
        resolve: (avatar) => avatar.rating || null,
      }),
      foundAvatar: t.exposeBoolean('found', { description: 'Whether there was an address to look the picture up by.' }),
      isRestricted: t.boolean({ description: 'False: an avatar has no private fields.', resolve: () => false }),
    }),
  }),
);

export function avatarField<Person>(
  kit: SchemaKit,
  t: ObjectBuilder<Person>,
  emailOf: (person: Person) => string,
): FieldMap[string] {
  return t.field({
    type: avatarType(kit),
    description: 'Their picture. Null on a site that shows no avatars.',
    args: {
      size: t.arg.int({ defaultValue: 96, description: 'The length of its sides, in pixels.' }),
      forceDefault: t.arg.boolean({ description: 'Show the default even if they have a picture.' }),
      rating: t.arg({ type: ratingEnum(kit), description: "The site's setting by default." }),
    },
    resolve: (person, options, scope) =>
      Number(scope.site.option('show_avatars')) ? avatarOf(scope, emailOf(person), options) : null,
  });
}
