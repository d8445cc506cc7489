import { signInWithPassword, signInWithToken } from './api.js';
import { choice, field, fill, h } from './dom.js';
import { action, problemLine } from './feedback.js';

export const brand = () => h('div.brand', {}, h('img', { src: 'media/logo.svg', alt: '' }), 'Pressgate');

export function signInView(onSignedIn, earlierProblem) {
  const username = h('input', { required: true, autocomplete: 'username', autocapitalize: 'none' });
  const password = h('input', { required: true, type: 'password', autocomplete: 'current-password' });
  const token = h('input', { required: true, type: 'password', autocomplete: 'off' });
  const methods = {
    password: {
      fields: [field('Username or email', username), field('Password', password)],
      submit: () => signInWithPassword(username.value, password.value),
    },
    token: {
      fields: [
        field('Access token', token),
        h('p.hint', {}, 'Get one with ', h('code', {}, 'pressgate user token <login>'), '.'),
      ],
      submit: () => signInWithToken(token.value),
    },
  };
  let method = methods.password;
  const fields = h('div.stack', {}, method.fields);
  const problem = fill(problemLine(), earlierProblem);

  const switcher = choice(
    'Sign in with',
    [
      ['password', 'Password'],
      ['token', 'Token'],
    ],
    (name) => {
      method = methods[name];
      fill(fields, method.fields);
    },
  );
  const onsubmit = action(async () => {
    await method.submit();
    await onSignedIn();
  }, problem);
  const heading = h('h1', {}, 'Sign in to the media library');
  return h(
    'main.sign-in',
    {},
    h(
      'form.panel.stack',
      { onsubmit },
      brand(),
      heading,
      switcher,
      fields,
      problem,
      h('button.primary', {}, 'Sign in'),
    ),
  );
}
