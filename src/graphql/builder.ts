import SchemaBuilder from '@pothos/core';
import { GraphQLScalarType } from 'graphql';
import type { Client } from '../site/client.js';
import type { Site } from '../site/site.js';
import type { Scope } from '../store/scope.js';
import type { InterfaceTypes, ObjectTypes } from './type-names.js';

/** Resolvers get the request's scope, and pass it to the domain as it is. */
export interface Context extends Scope {
  readonly client: Client;
}

interface OwnTypes {
  Context: Context;
  Objects: ObjectTypes;
  Interfaces: InterfaceTypes;
  Scalars: {
    ID: { Input: string; Output: string | number };
    JSON: { Input: unknown; Output: unknown };
    _Any: { Input: unknown; Output: unknown };
    File: { Input: unknown; Output: never };
  };
}

export type Types = PothosSchemaTypes.ExtendDefaultTypes<OwnTypes>;
export type Builder = PothosSchemaTypes.SchemaBuilder<Types>;

/** What each part of the schema is defined with. The site gives its shape only: resolvers read `context.site`. */
export interface SchemaKit {
  readonly builder: Builder;
  readonly site: Site;
}

export function createBuilder(): Builder {
  const builder = new SchemaBuilder<OwnTypes>({});
  builder.queryType({ name: 'RootQuery', description: 'Everything that can be read.' });
  builder.addScalarType(
    'JSON',
    new GraphQLScalarType({
      name: 'JSON',
      description: 'Any JSON value.',
    }),
  );
  return builder;
}

/** Defines something made once for each schema, on first use: a type that several files share. */
export function perSchema<Part>(define: (kit: SchemaKit) => Part): (kit: SchemaKit) => Part {
  const made = new WeakMap<Builder, Part>();
  return (kit) => {
    if (!made.has(kit.builder)) made.set(kit.builder, define(kit));
    return made.get(kit.builder) as Part;
  };
}
