import { VISITOR } from '../../site/viewer.js';
import { users } from '../../store/users.js';
import { refreshAccessToken, signIn, signOut, startTokenSession, type TokenSession } from '../../users/sign-in.js';
import type { SchemaKit } from '../builder.js';
import { defineMutation } from '../relay/mutation.js';
import { provenSession, switchToProvenUser, switchViewer } from './switch-viewer.js';

const ACCESS = 'A short-lived token, to send as "Authorization: Bearer <token>".';
const REFRESH = 'A long-lived token, which only `refreshJwtAuthToken` and `logout` take.';
const EXPIRY = 'When the access token expires, in seconds since 1970.';

export function defineSignIn(kit: SchemaKit): void {
  kit.builder.queryField('viewer', (t) =>
    t.field({
      type: 'User',
      description: 'The user who sent the request, or null for a visitor.',
      resolve: (_root, _args, context) => context.viewer.user && users.load(context, context.viewer.id),
    }),
  );

  defineMutation(kit, 'login', {
    description: 'Signs in with a password, and returns tokens.',
    input: (t) => ({
      username: t.string({ required: true, description: 'A username or an e-mail address, in any letter case.' }),
      password: t.string({ required: true, description: "The account's password." }),
    }),
    async resolve({ username, password }, context) {
      const user = await signIn(context, context.client, username, password);
      const session = await startTokenSession(context, user);
      await switchToProvenUser(context, user, session);
      return { ...session, user };
    },
    payload: (t) => ({
      authToken: t.string({ description: ACCESS, resolve: ({ access }) => access.text }),
      authTokenExpiration: t.string({ description: EXPIRY, resolve: ({ access }) => String(access.expires) }),
      refreshToken: t.string({ description: REFRESH, resolve: ({ refresh }) => refresh.text }),
      refreshTokenExpiration: t.string({
        description: 'When the refresh token expires, in seconds since 1970.',
        resolve: ({ refresh }) => String(refresh.expires),
      }),
      user: t.field({ type: 'User', description: 'Who signed in.', resolve: ({ user }) => user }),
    }),
  });

  defineMutation(kit, 'refreshJwtAuthToken', {
    description: 'Gives a new access token for a session that has not ended.',
    input: (t) => ({ jwtRefreshToken: t.string({ required: true, description: 'The refresh token from `login`.' }) }),
    resolve: ({ jwtRefreshToken }, context) => refreshAccessToken(context, jwtRefreshToken),
    payload: (t) => ({
      authToken: t.exposeString('text', { description: ACCESS }),
      authTokenExpiration: t.string({ description: EXPIRY, resolve: ({ expires }) => String(expires) }),
    }),
  });

  defineMutation(kit, 'logout', {
    description: "Ends the session of the request's token or cookie, at once and on every server.",
    input: (t) => ({
      jwtRefreshToken: t.string({ description: 'Ends the session of this token instead. It needs no access token.' }),
      everywhere: t.boolean({ description: "Ends all of the user's sessions." }),
    }),
    async resolve({ jwtRefreshToken, everywhere }, context) {
      await signOut(context, context.client, { refreshToken: jwtRefreshToken, everywhere });
      await switchViewer(context, VISITOR);
      return { success: true };
    },
    payload: (t) => ({ success: t.exposeBoolean('success', { description: 'True: a failure is an error.' }) }),
  });

  defineTokenFields(kit);
}

function defineTokenFields({ builder }: SchemaKit): void {
  const fields: [name: string, description: string, read: (session: TokenSession) => string][] = [
    ['jwtAuthToken', ACCESS, ({ access }) => access.text],
    ['jwtRefreshToken', REFRESH, ({ refresh }) => refresh.text],
    ['jwtAuthExpiration', EXPIRY, ({ access }) => String(access.expires)],
  ];
  for (const [name, description, read] of fields) {
    builder.objectField('User', name, (t) =>
      t.string({
        description: `${description} Null unless the user gave or chose their password in this request.`,
        resolve: (user, _args, context) => provenSession(context, user.id)?.then(read),
      }),
    );
  }
}
