import { text } from 'node:stream/consumers';
import type { Command } from 'commander';
import type { User } from '../../db/rows.js';
import { badInput, notFound } from '../../errors.js';
import type { Scope } from '../../store/scope.js';
import { print, printJson, printTable, tell } from '../output.js';
import { withApp } from '../with-app.js';

interface PasswordFlags {
  password?: string;
  passwordStdin?: boolean;
}

export function addUserCommands(program: Command): void {
  const user = program.command('user').description('Manage users, their passwords and their tokens');
  const aboutUser = (name: string): Command => user.command(name).argument('<login>', 'as "user list" shows it');
  withPasswordFlags(user.command('create'))
    .description('Create a user')
    .argument('<login>', 'the name to sign in with')
    .argument('[email]', 'their e-mail address')
    .option('--email <address>', 'the e-mail address, if it is not given after the login')
    .option('--role <role>', "the role, such as administrator or editor (default: the site's default role)")
    .option('--display-name <name>', 'the name that readers see')
    .option('--send-email', 'mail the user and the administrator')
    .action(create);
  user
    .command('list')
    .description('List the users')
    .option('--role <role>', 'only those with this role')
    .option('--json', 'print JSON')
    .action(list);
  withPasswordFlags(aboutUser('set-password'))
    .description("Change a user's password, and end their sessions")
    .action(setPassword);
  aboutUser('set-role')
    .argument('<role>', 'such as administrator, editor, author or subscriber')
    .description("Replace a user's roles with this one")
    .action(setRole);
  aboutUser('token')
    .description('Print a token, to send as "Authorization: Bearer <token>"')
    .option('--days <number>', 'how long it lasts', '30')
    .action(token);
  aboutUser('logout').description("End all of a user's tokens and cookies").action(logout);
}

const withPasswordFlags = (command: Command): Command =>
  command
    .option('--password <password>', 'the password (default: make one and print it)')
    .option('--password-stdin', 'read the password from standard input, which other processes cannot see');

async function passwordFrom(scope: Scope, flags: PasswordFlags): Promise<{ password: string; generated: boolean }> {
  const given = flags.passwordStdin ? await text(process.stdin) : flags.password;
  if (given === '') throw badInput('The password is empty.');
  const { randomPassword } = await import('../../users/salts.js');
  return { password: given ?? (await randomPassword(scope, { special: false })), generated: given === undefined };
}

function create(
  username: string,
  email: string | undefined,
  flags: PasswordFlags & { email?: string; role?: string; displayName?: string; sendEmail?: boolean },
): Promise<void> {
  return withApp(async (scope) => {
    const { createUser } = await import('../../users/create-user.js');
    const { password, generated } = await passwordFrom(scope, flags);
    const roles = flags.role ? [flags.role] : undefined;
    const input = { username, password, roles, email: email ?? flags.email, displayName: flags.displayName };
    const user = await createUser(scope, input, { notify: flags.sendEmail ?? false });
    const role = (await rolesOf(scope, user)).join(', ') || 'none';
    tell(`Created ${user.login}, with the ID ${user.id} and the role ${role}.${generated ? ' The password is:' : ''}`);
    if (generated) print(password);
  });
}

function list(flags: { role?: string; json?: boolean }): Promise<void> {
  return withApp(async (scope) => {
    const { listUsers } = await import('../../users/find-user.js');
    const { requireKnownRoles } = await import('../../users/assign-roles.js');
    if (flags.role !== undefined) requireKnownRoles(scope.site, [flags.role]);
    const rows = await Promise.all(
      (await listUsers(scope, flags.role)).map(async (user) => {
        const { id, login, email, displayName } = user;
        return { id, login, email, displayName, roles: await rolesOf(scope, user) };
      }),
    );
    if (flags.json) return printJson(rows);
    const cells = rows.map((row) => [row.id, row.login, row.email, row.displayName, row.roles.join(', ')]);
    printTable(['ID', 'Login', 'E-mail', 'Name', 'Roles'], cells);
  });
}

function setPassword(login: string, flags: PasswordFlags): Promise<void> {
  return withUser(login, async (scope, user) => {
    const { updateUser } = await import('../../users/update-user.js');
    const { password, generated } = await passwordFrom(scope, flags);
    await updateUser(scope, user.id, { password });
    tell(`Changed the password of ${user.login}, and ended their sessions.${generated ? ' The password is:' : ''}`);
    if (generated) print(password);
  });
}

function setRole(login: string, role: string): Promise<void> {
  return withUser(login, async (scope, user) => {
    const { updateUser } = await import('../../users/update-user.js');
    await updateUser(scope, user.id, { roles: [role] });
    tell(`${user.login} now has the role ${role}.`);
  });
}

function token(login: string, flags: { days: string }): Promise<void> {
  const days = Number(flags.days);
  if (!(days > 0 && days <= 3650)) throw badInput(`--days must be above 0 and at most 3650, but is "${flags.days}".`);
  return withUser(login, async (scope, user) => {
    const { DAY_SECONDS, issueToken } = await import('../../users/tokens.js');
    print(await issueToken(scope, user, Math.ceil(days * DAY_SECONDS)));
    if ((await rolesOf(scope, user)).length === 0)
      tell(`${user.login} has no role, so this token can do little. "pressgate user set-role" gives one.`);
  });
}

function logout(login: string): Promise<void> {
  return withUser(login, async (scope, user) => {
    const { endSessionsOf } = await import('../../users/sessions.js');
    const { write } = await import('../../store/write.js');
    await write(scope, (tx) => endSessionsOf(tx, user.id));
    tell(`Ended the sessions of ${user.login}.`);
  });
}

function withUser(login: string, work: (scope: Scope, user: User) => Promise<void>): Promise<void> {
  return withApp(async (scope) => {
    const { findUserByName } = await import('../../users/find-user.js');
    const user = await findUserByName(scope, login);
    if (!user)
      throw notFound(
        `There is no user "${login}". "pressgate user list" shows them all, and "pressgate user create" adds one.`,
      );
    await work(scope, user);
  });
}

async function rolesOf(scope: Scope, user: User): Promise<readonly string[]> {
  const { loadViewer } = await import('../../store/users.js');
  return (await loadViewer(scope, user)).roles;
}
