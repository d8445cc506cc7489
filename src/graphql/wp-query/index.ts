import { findPosts, type FoundPosts } from '../../content/find/find-posts.js';
import { withOriginal } from '../../content/read/revisions.js';
import { badInput } from '../../errors.js';
import { checkLimit } from '../../query/limits.js';
import { QUERY_FLAGS } from '../../query/parse/flags.js';
import type { Args } from '../../query/parse/php-values.js';
import { readArgs } from '../../query/parse/read-args.js';
import { describeStatement } from '../../query/sql.js';
import type { Site } from '../../site/site.js';
import type { Context, SchemaKit } from '../builder.js';
import { defineWhere, whereArgs, type Where } from './where-input.js';

export function defineWpQuery(kit: SchemaKit): void {
  const { builder } = kit;
  const tallies = new WeakMap<Context, { nodes: number; ids: number }>();

  /** The limits are for a whole reply, however many queries it holds. */
  function tallied<Item>(context: Context, limit: 'nodes' | 'ids', items: Item[]): Item[] {
    const tally = tallies.get(context) ?? { nodes: 0, ids: 0 };
    tallies.set(context, tally);
    checkLimit(limit, (tally[limit] += items.length));
    return items;
  }

  const result = builder.objectRef<FoundPosts>('WpQueryResult').implement({
    description: 'The answer to a WP_Query. Only what is asked for is read or counted.',
    fields: (t) => ({
      nodes: t.field({
        type: ['ContentNode'],
        nullable: false,
        description: 'The posts. More than 1,000 in one reply are refused.',
        async resolve(found, _args, context) {
          const posts = tallied(context, 'nodes', await found.posts());
          return posts.some((post) => post.type === 'revision')
            ? Promise.all(posts.map((post) => withOriginal(context, post)))
            : posts;
        },
      }),
      ids: t.intList({
        nullable: false,
        description: 'Their database IDs. More than 10,000 in one reply are refused.',
        resolve: async (found, _args, context) => tallied(context, 'ids', await found.ids()),
      }),
      foundPosts: t.int({
        nullable: false,
        description: 'How many posts match, on all pages. As in WordPress, 0 on a page past the end.',
        resolve: (found) => found.foundPosts(),
      }),
      maxNumPages: t.int({
        nullable: false,
        description: 'How many pages there are, or 0 for a query without pages.',
        resolve: (found) => found.maxNumPages(),
      }),
      flags: t.stringList({
        nullable: false,
        description: `The conditional tags that hold, out of ${QUERY_FLAGS.join(', ')}.`,
        resolve: (found) => found.flags,
      }),
      queriedObject: t.field({
        type: 'UniformResourceIdentifiable',
        description: 'The term, post type, post or author that the query is about, if any.',
        resolve: (found) => found.queriedObject(),
      }),
      sql: t.string({
        description: 'The statement, with its parameters as comments. For administrators.',
        resolve: async (found) => describeStatement(await found.statement()),
      }),
    }),
  });

  const where = defineWhere(kit);
  builder.queryField('wpQuery', (t) =>
    t.field({
      type: result,
      description: "Posts of any type, found as WordPress's WP_Query finds them, among those that the viewer may read.",
      args: {
        where: t.arg({ type: where, description: 'The query, typed and checked.' }),
        args: t.arg({ type: 'JSON', description: "WP_Query's own arguments, as an object or a query string." }),
      },
      resolve: (_root, input, context) =>
        findPosts(context, input.where ? merge(input.where, input.args, context.site) : ((input.args ?? {}) as Args)),
    }),
  );
}

function merge(where: Where, given: unknown, site: Site): Args {
  const [typed, args] = [whereArgs(where, site), readArgs(given, site)];
  const twice = Object.keys(args).find((name) => name in typed);
  if (twice) throw badInput(`"${twice}" is given both in "args" and through "where". Give it once.`);
  return { ...args, ...typed };
}
