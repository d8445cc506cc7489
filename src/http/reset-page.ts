import { createHash } from 'node:crypto';
import { notFound } from '../errors.js';
import { resetLink } from '../mail/account-mail.js';
import { redirect } from '../users/redirects.js';
import type { Route } from './route.js';

const SCRIPT = `
const form = document.querySelector('form');
const link = new URLSearchParams(location.search);
form.username.value = link.get('login');
form.addEventListener('submit', async (event) => {
  event.preventDefault();
  const query = 'mutation ($input: ResetUserPasswordInput!) { resetUserPassword(input: $input) { clientMutationId } }';
  const input = { key: link.get('key'), login: link.get('login'), password: form.password.value };
  const { errors } = await fetch('graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query, variables: { input } }),
  }).then((reply) => reply.json()).catch(() => ({ errors: [{ message: 'The server did not answer. Try again.' }] }));
  form.hidden = !errors;
  document.querySelector('[role=status]').textContent = errors?.[0].message ?? 'Your password is set. You can sign in now.';
});`;

const STYLE = `
body { max-width: 22rem; margin: 4rem auto; padding: 0 1rem; font: 1rem/1.5 system-ui, sans-serif; color-scheme: light dark; }
input, button { display: block; box-sizing: border-box; width: 100%; margin-bottom: 1rem; padding: 0.5rem; font: inherit; }`;

const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>Choose a password</title>
<style>${STYLE}</style>
<h1>Choose a password</h1>
<form>
  <label>Username <input name="username" autocomplete="username" readonly></label>
  <label>New password <input name="password" type="password" autocomplete="new-password" minlength="8" required autofocus></label>
  <button>Save the password</button>
</form>
<p role="status"></p>
<script>${SCRIPT}</script>
</html>`;

const allowed = (code: string): string => `'sha256-${createHash('sha256').update(code).digest('base64')}'`;

const HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'cache-control': 'no-store',
  'referrer-policy': 'no-referrer',
  'content-security-policy':
    `default-src 'none'; script-src ${allowed(SCRIPT)}; style-src ${allowed(STYLE)}; ` +
    "connect-src 'self'; form-action 'none'; frame-ancestors 'none'",
};

/** Where a reset mail's link leads, at the address that WordPress gives it, unless the front end has its own page. */
export const serveResetPage: Route = ({ url: { searchParams }, scope }) => {
  const [login, key] = [searchParams.get('login'), searchParams.get('key')];
  if (!login || !key) throw notFound('This address only takes the link in a password reset mail.');
  return scope.config.signIn.resetUrl
    ? redirect(scope, resetLink(scope, login, key))
    : new Response(PAGE, { headers: HEADERS });
};
