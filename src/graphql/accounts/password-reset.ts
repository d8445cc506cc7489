import { badInput } from '../../errors.js';
import { requestPasswordReset, resetPassword } from '../../users/password-reset.js';
import type { SchemaKit } from '../builder.js';
import { defineMutation } from '../relay/mutation.js';
import { switchToProvenUser } from './switch-viewer.js';

export function definePasswordReset(kit: SchemaKit): void {
  defineMutation(kit, 'sendPasswordResetEmail', {
    description: 'Mails a link with a reset key. The reply is the same whether or not there is such a user.',
    input: (t) => ({ username: t.string({ required: true, description: 'A username or an e-mail address.' }) }),
    async resolve({ username }, context) {
      await requestPasswordReset(context, context.client, username);
      return { success: true };
    },
    payload: (t) => ({
      success: t.exposeBoolean('success', { description: 'True once the request is queued.' }),
      user: t.field({
        type: 'User',
        description: 'Always null.',
        deprecationReason: 'It would tell whether the account exists. Ask for `success`.',
        resolve: () => null,
      }),
    }),
  });

  defineMutation(kit, 'resetUserPassword', {
    description: "Sets a new password with the key from a reset mail, and ends the user's sessions.",
    input: (t) => ({
      key: t.string({ description: "The `key` in the mail's link. It works once." }),
      login: t.string({ description: "The `login` in the mail's link." }),
      password: t.string({ description: 'The new password, of at least 8 characters.' }),
    }),
    async resolve({ key, login, password }, context) {
      if (!key || !login || !password) throw badInput('Give the key, the login and the new password.');
      const user = await resetPassword(context, context.client, { key, login, password });
      await switchToProvenUser(context, user);
      return { user };
    },
    payload: (t) => ({
      user: t.field({ type: 'User', description: 'Whose password it is.', resolve: ({ user }) => user }),
    }),
  });
}
