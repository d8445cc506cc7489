import type { Command } from 'commander';
import { print } from '../output.js';
import { withApp } from '../with-app.js';

export function addSchemaCommand(program: Command): void {
  program
    .command('schema')
    .description("Print this site's GraphQL schema")
    .action(async () => {
      const [{ printSchema }, { createSchema }] = await Promise.all([
        import('graphql'),
        import('../../graphql/create-schema.js'),
      ]);
      print(await withApp(({ site }) => Promise.resolve(printSchema(createSchema(site)))));
    });
}
