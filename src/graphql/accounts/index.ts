import type { SchemaKit } from '../builder.js';
import { defineApplicationPasswords } from './application-passwords.js';
import { defineCookieSignIn } from './cookie-sign-in.js';
import { definePasswordReset } from './password-reset.js';
import { defineRevisionDiff } from './revision-diff.js';
import { defineSignIn } from './sign-in.js';
import { defineUserMutations } from './user-mutations.js';

export function defineAccounts(kit: SchemaKit): void {
  defineSignIn(kit);
  defineCookieSignIn(kit);
  definePasswordReset(kit);
  defineUserMutations(kit);
  defineApplicationPasswords(kit);
  defineRevisionDiff(kit);
}
