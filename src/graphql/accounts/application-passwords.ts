import {
  createApplicationPassword,
  listApplicationPasswords,
  revokeApplicationPassword,
  type ApplicationPassword,
} from '../../users/application-passwords.js';
import { canEditUser } from '../../users/user-rights.js';
import type { Context, SchemaKit } from '../builder.js';
import { parseId } from '../relay/global-id.js';
import { defineMutation } from '../relay/mutation.js';

const USER_ID = { description: "The user's global or database ID. The viewer, by default." };

const userIdOf = (id: string | null | undefined, { viewer }: Context): number => (id ? parseId(id, 'user') : viewer.id);

export function defineApplicationPasswords(kit: SchemaKit): void {
  const type = kit.builder.objectRef<ApplicationPassword>('ApplicationPassword').implement({
    description: 'A password with which one program acts for a user, over Basic authentication.',
    fields: (t) => ({
      uuid: t.exposeString('uuid', { description: 'What revokes it.' }),
      name: t.exposeString('name', { description: 'The program that it is for.' }),
      created: t.string({
        description: 'When it was made, in ISO 8601.',
        resolve: ({ created }) => created.toISOString(),
      }),
      lastUsed: t.string({
        description: 'When it was last used, to within a day, in ISO 8601.',
        resolve: ({ lastUsed }) => lastUsed?.toISOString(),
      }),
    }),
  });

  kit.builder.objectField('User', 'applicationPasswords', (t) =>
    t.field({
      type: [type],
      description: 'Null unless the viewer may edit this user.',
      resolve: ({ id }, _args, context) =>
        canEditUser(context.viewer, id) ? listApplicationPasswords(context, id) : null,
    }),
  );

  defineMutation(kit, 'createApplicationPassword', {
    description: 'Makes an application password.',
    input: (t) => ({
      name: t.string({ required: true, description: 'The program that it is for.' }),
      userId: t.id(USER_ID),
    }),
    resolve: ({ name, userId }, context) => createApplicationPassword(context, userIdOf(userId, context), name),
    payload: (t) => ({
      password: t.exposeString('password', { description: 'The password. It is never shown again.' }),
      applicationPassword: t.field({ type, description: 'Its details.', resolve: ({ details }) => details }),
    }),
  });

  defineMutation(kit, 'revokeApplicationPassword', {
    description: 'Ends an application password, at once and on every server.',
    input: (t) => ({ uuid: t.string({ required: true, description: 'Which one.' }), userId: t.id(USER_ID) }),
    async resolve({ uuid, userId }, context) {
      await revokeApplicationPassword(context, userIdOf(userId, context), uuid);
      return { success: true };
    },
    payload: (t) => ({ success: t.exposeBoolean('success', { description: 'True: a failure is an error.' }) }),
  });
}
