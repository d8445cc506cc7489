import type { Command } from 'commander';
import { print } from '../output.js';
import { withApp } from '../with-app.js';

export function addSchemaCommand(program: Command): void {
  program
    .command('schema')
    .description("Print this site's GraphQL schema")
    .option('--subgraph', 'print it as an Apollo Federation 2 subgraph, for composition')
    .action(async ({ subgraph }: { subgraph?: boolean }) => {
      const { lexicographicSortSchema, printSchema } = await import('graphql');
      const { createSchema } = await import('../../graphql/create-schema.js');
      const { subgraphSdl } = await import('../../graphql/federation/subgraph-sdl.js');
      const { pluginsOf } = await import('../../plugins/contribution.js');
      const schema = await withApp(({ site, config }) => Promise.resolve(createSchema(site, pluginsOf(config))));
      print(subgraph ? subgraphSdl(schema) : printSchema(lexicographicSortSchema(schema)));
    });
}
