import type { Command } from 'commander';
import type { User } from '../../db/rows.js';
import { notFound } from '../../errors.js';
import type { Scope } from '../../store/scope.js';
import { print, tell } from '../output.js';
import { withApp } from '../with-app.js';

export function addUserCommands(program: Command): void {
  const command = program.command('user').description('Manage users and their tokens');
  command
    .command('token <login>')
    .description('Print a bearer token')
    .action((login: string) =>
      withUser(login, async (scope, user) => {
        const { issueToken } = await import('../../users/tokens.js');
        print(await issueToken(scope, user));
      }),
    );
  command
    .command('set-role <login> <role>')
    .description("Replace a user's roles with this one")
    .action((login: string, role: string) =>
      withUser(login, async (scope, user) => {
        const { assignRoles } = await import('../../users/assign-roles.js');
        const { write } = await import('../../store/write.js');
        await write(scope, (tx) => assignRoles(tx, user.id, [role]));
        tell(`${user.login} now has the role ${role}.`);
      }),
    );
}

function withUser(login: string, work: (scope: Scope, user: User) => Promise<void>): Promise<void> {
  return withApp(async (scope) => {
    const { findUserByLogin } = await import('../../store/users.js');
    const user = await findUserByLogin(scope, login);
    if (!user) throw notFound(`There is no user "${login}". "pressgate user list" shows them all.`);
    await work(scope, user);
  });
}
