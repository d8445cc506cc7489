import { hash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { GraphQLError, stripIgnoredCharacters } from 'graphql';
import type { GraphQLParams, Plugin } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import type { Config } from '../config/config.js';
import { messageOf, PressgateError } from '../errors.js';
import { expireAnswer } from '../store/scope.js';
import type { Context } from './builder.js';

const persistedQuery = z.object({ persistedQuery: z.object({ sha256Hash: z.string() }) });

/** Apollo's manifest, or the plain map from ID to text that Relay and GraphQL Code Generator write. */
const manifest = z.union([
  z
    .object({ operations: z.array(z.object({ id: z.string(), body: z.string() })) })
    .transform(({ operations }) => operations.map(({ id, body }) => [id, body] as const)),
  z.record(z.string(), z.string()).transform((map) => Object.entries(map)),
]);

const sha256 = (text: string): string => hash('sha256', text);
const refuse = (message: string, code: string, status: number): GraphQLError =>
  new GraphQLError(message, { extensions: { code, http: { status } } });

/**
 * Automatic persisted queries, and the allow-list if there is one. They are one plugin because both read the same
 * extension, and the list must also hold for what clients register.
 */
export function persistedOperations(config: Config): Plugin<Context, Context> {
  const listed = config.allowedOperations
    ? readManifest(path.resolve(config.configDir, config.allowedOperations))
    : undefined;
  const listedTexts = listed && new Set([...listed.values()].map(normalize));
  const registered = new LRUCache<string, string>({
    maxSize: 8 * 2 ** 20,
    sizeCalculation: (query) => query.length + 200,
  });

  function queryOf({ query, extensions }: GraphQLParams, context: Context): string | undefined {
    const id = extensions ? persistedQuery.safeParse(extensions).data?.persistedQuery.sha256Hash : undefined;
    if (id === undefined) return query;
    if (typeof query !== 'string') {
      const known = listed?.get(id) ?? registered.get(id);
      // Clients look for this very message.
      if (known === undefined) throw refuse('PersistedQueryNotFound', 'PERSISTED_QUERY_NOT_FOUND', 200);
      return known;
    }
    if (sha256(query) !== id)
      throw refuse('The sha256Hash is not the hash of the query.', 'PERSISTED_QUERY_MISMATCH', 400);
    registered.set(id, query);
    expireAnswer(context); // a cached reply would register nothing
    return query;
  }

  return {
    onParams({ params, setParams, context }) {
      if (typeof params !== 'object' || params === null) return;
      const query = queryOf(params, context);
      if (
        listedTexts &&
        typeof query === 'string' &&
        !context.viewer.can('manage_options') &&
        !listedTexts.has(normalize(query))
      ) {
        throw refuse('This server runs only the operations in its allowedOperations manifest.', 'FORBIDDEN', 403);
      }
      if (query !== params.query) setParams({ ...params, query });
    },
  };
}

function normalize(query: string): string {
  try {
    return stripIgnoredCharacters(query);
  } catch {
    return query;
  }
}

function readManifest(file: string): Map<string, string> {
  try {
    const entries = manifest.safeParse(JSON.parse(fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, ''))).data;
    if (!entries) throw new Error('expected {"operations": [{"id", "body"}]}, or an object from ID to text');
    return new Map([...entries, ...entries.map(([, query]) => [sha256(query), query] as const)]);
  } catch (error) {
    throw new PressgateError('BAD_CONFIG', `Cannot read the allowedOperations manifest ${file}: ${messageOf(error)}`);
  }
}
