import type { InputFieldRef } from '@pothos/core';
import type { User } from '../../db/rows.js';
import { loadViewer } from '../../store/users.js';
import { createUser, registerUser } from '../../users/create-user.js';
import { deleteUser } from '../../users/delete-user.js';
import { updateUser } from '../../users/update-user.js';
import type { SchemaKit, Types } from '../builder.js';
import { globalId, parseId } from '../relay/global-id.js';
import { defineMutation, type InputBuilder } from '../relay/mutation.js';
import { OPTIONAL_ITEMS, withoutNulls } from '../relay/nulls.js';
import { switchToProvenUser, switchViewer } from './switch-viewer.js';

const PROFILE = {
  aim: 'A name on AOL Instant Messenger.',
  description: 'A short biography. Only simple HTML is kept.',
  displayName: 'The name that readers see.',
  email: 'An e-mail address that no other user has.',
  firstName: 'The given name.',
  jabber: 'A Jabber address.',
  lastName: 'The family name.',
  locale: 'The language, such as "en_US".',
  nicename: "The slug of the author's archive.",
  nickname: 'An informal name.',
  password: 'At least 8 characters. A new user without one is mailed a link to choose it.',
  registered: 'When the account was made, in UTC. Only those who manage users set it.',
  richEditing: '"true" or "false": whether the user prefers the visual editor.',
  websiteUrl: "The user's website.",
  yim: 'A name on Yahoo Messenger.',
};
const USERNAME = { required: true, description: 'The name to sign in with. It cannot be changed.' } as const;
const ROLES = {
  description: 'All of the roles, such as "author". Giving them takes `promote_users`.',
  required: OPTIONAL_ITEMS,
} as const;
const ID = { required: true, description: "The user's global or database ID." } as const;

type Profile = Record<keyof typeof PROFILE, InputFieldRef<Types, string | null | undefined>>;

const profileFields = (t: InputBuilder): Profile =>
  Object.fromEntries(
    Object.entries(PROFILE).map(([name, description]) => [name, t.string({ description })]),
  ) as Profile;

const userField = (description: string) =>
  ({ type: 'User', description, resolve: ({ user }: { user: User }) => user }) as const;

export function defineUserMutations(kit: SchemaKit): void {
  defineMutation(kit, 'createUser', {
    description: 'Creates a user, and mails them and the administrator.',
    input: (t) => ({ ...profileFields(t), username: t.string(USERNAME), roles: t.stringList(ROLES) }),
    resolve: async (input, context) => ({
      user: await createUser(context, withoutNulls(input)),
    }),
    payload: (t) => ({ user: t.field(userField('The new user.')) }),
  });

  defineMutation(kit, 'registerUser', {
    description: 'Creates an account in the default role, on a site that lets anyone register.',
    input: (t) => ({ ...profileFields(t), username: t.string(USERNAME) }),
    async resolve(input, context) {
      const user = await registerUser(context, context.client, withoutNulls(input));
      if (context.viewer.user) return { user };
      if (input.password) await switchToProvenUser(context, user);
      else await switchViewer(context, await loadViewer(context, user));
      return { user };
    },
    payload: (t) => ({ user: t.field(userField('The new user.')) }),
  });

  defineMutation(kit, 'updateUser', {
    description: "Changes a user. A new password ends all of the user's sessions.",
    input: (t) => ({ ...profileFields(t), id: t.id(ID), roles: t.stringList(ROLES) }),
    resolve: async (input, context) => ({
      user: await updateUser(context, parseId(input.id, 'user'), withoutNulls(input)),
    }),
    payload: (t) => ({ user: t.field(userField('The user as they are now.')) }),
  });

  defineMutation(kit, 'deleteUser', {
    description: 'Deletes a user for good.',
    input: (t) => ({
      id: t.id(ID),
      reassignId: t.id({
        description:
          'Who gets their content. Without it their posts and pages are trashed, and their other content is deleted, ' +
          'except for media that is still in use.',
      }),
    }),
    resolve: async ({ id, reassignId }, context) => ({
      user: await deleteUser(context, parseId(id, 'user'), reassignId ? parseId(reassignId, 'user') : null),
    }),
    payload: (t) => ({
      deletedId: t.id({
        description: 'The global ID that the user had.',
        resolve: ({ user }) => globalId('user', user.id),
      }),
      user: t.field(userField('The user as they were.')),
    }),
  });
}
