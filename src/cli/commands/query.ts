import type { Command } from 'commander';
import type { FoundPosts } from '../../content/find/find-posts.js';
import { print, printJson, printTable, tell } from '../output.js';
import { withApp } from '../with-app.js';

interface Options {
  sql?: boolean;
  ids?: boolean;
  json?: boolean;
}

export function addQueryCommand(program: Command): void {
  program
    .command('query')
    .description('Run a WP_Query, with the rights of an administrator')
    .argument('<arguments>', 'a query string such as "cat=3&posts_per_page=5", or JSON')
    .option('--sql', 'print the statement and its parameters instead of the posts')
    .option('--ids', 'print only IDs, one on each line')
    .option('--json', 'print JSON')
    .action((args: string, options: Options) =>
      withApp(async (scope) => {
        const { findPosts } = await import('../../content/find/find-posts.js');
        const found = await findPosts(scope, args);
        await (options.sql ? printStatement(found, options) : printResult(found, options));
      }),
    );
}

async function printStatement(found: FoundPosts, { json, ids }: Options): Promise<void> {
  const { describeStatement } = await import('../../query/sql.js');
  const statement = await found.statement({ posts: !ids, total: true });
  if (json) printJson({ sql: statement.text, parameters: statement.parameters.map(({ value }) => value) });
  else print(describeStatement(statement));
}

async function printResult(found: FoundPosts, options: Options): Promise<void> {
  const [ids, posts, foundPosts, maxNumPages] = await Promise.all([
    found.ids(),
    options.ids ? undefined : found.posts(),
    found.foundPosts(),
    found.maxNumPages(),
  ]);
  const rows = posts?.map(({ id, type, status, date, slug, title }) => ({ id, type, status, date, slug, title }));
  if (options.json) return printJson({ ids, foundPosts, maxNumPages, flags: found.flags, posts: rows });
  if (!rows) ids.forEach((id) => print(String(id)));
  else if (rows.length > 0)
    printTable(
      ['ID', 'Type', 'Status', 'Date', 'Title'],
      rows.map(({ id, type, status, date, title }) => [id, type, status, date, title]),
    );
  tell(`${ids.length} shown, ${foundPosts} found${maxNumPages > 1 ? `, in ${maxNumPages} pages` : ''}.`);
}
