import { PressgateError } from '../../errors.js';
import { actingAs } from '../../store/scope.js';
import { cookieViewer, startCookieSession } from '../../users/cookie-sessions.js';
import { createNonce } from '../../users/nonces.js';
import { validateRedirect } from '../../users/redirects.js';
import { signIn } from '../../users/sign-in.js';
import type { SchemaKit } from '../builder.js';
import { defineMutation } from '../relay/mutation.js';
import { switchViewer } from './switch-viewer.js';

const NONCE = 'Send it as the `X-WP-Nonce` header: the cookie counts for nothing without it. It lasts 12 to 24 hours.';

export function defineCookieSignIn(kit: SchemaKit): void {
  defineMutation(kit, 'loginWithCookies', {
    description: "Signs in with a password, and sets WordPress's sign-in cookie.",
    input: (t) => ({
      login: t.string({ required: true, description: 'A username or an e-mail address, in any letter case.' }),
      password: t.string({ required: true, description: "The account's password." }),
      rememberMe: t.boolean({ description: 'Keeps the cookie for 14 days, even when the browser closes.' }),
      redirectTo: t.string({ description: 'Where the user asked to go next.' }),
    }),
    async resolve({ login, password, rememberMe, redirectTo }, context) {
      const user = await signIn(context, context.client, login, password);
      await switchViewer(context, await startCookieSession(context, context.client, user, rememberMe ?? false));
      return {
        user,
        nonce: await createNonce(context, 'wp_rest'),
        redirectTo: await validateRedirect(context, redirectTo ?? '', `${context.site.home}/`),
      };
    },
    payload: (t) => ({
      nonce: t.exposeString('nonce', { description: NONCE }),
      redirectTo: t.exposeString('redirectTo', {
        description: 'The place that was asked for if its host is trusted, or else the home page.',
      }),
      user: t.field({ type: 'User', description: 'Who signed in.', resolve: ({ user }) => user }),
    }),
  });

  defineMutation(kit, 'refreshNonce', {
    description: "Gives a new nonce for the request's sign-in cookie. It changes nothing.",
    input: () => ({}),
    async resolve(_input, context) {
      const viewer = await cookieViewer(context, context.client);
      if (!viewer)
        throw new PressgateError('UNAUTHENTICATED', 'There is no valid sign-in cookie. Use loginWithCookies.');
      return { nonce: await createNonce(actingAs(context, viewer), 'wp_rest') };
    },
    payload: (t) => ({ nonce: t.exposeString('nonce', { description: NONCE }) }),
  });
}
