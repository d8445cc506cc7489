import type { FieldRef } from '@pothos/core';
import { forScopes } from '../../plugins/attribute.js';
import type { PluginSchemaBuilder } from '../../plugins/plugin.js';
import type { Builder, Types } from '../builder.js';

type Field = FieldRef<Types>;
type Callback<Result> = (t: unknown) => Result;

/**
 * The builder as one plugin gets it. The resolvers of each field that it defines are given the plugin's context in the
 * place of the scope, and their failures are logged under its name.
 */
export function pluginBuilder(builder: Builder, slug: string): PluginSchemaBuilder {
  function adopt(field: Field): Field {
    field.updateConfig((config) => {
      if (config.extensions?.pothosExposedField) return config;
      const where = `the field ${config.parentType}.${config.name}`;
      const { resolve, subscribe } = config;
      return {
        ...config,
        ...(resolve && { resolve: forScopes(slug, where, resolve) }),
        ...(subscribe && { subscribe: forScopes(slug, where, subscribe) }),
      };
    });
    return field;
  }
  const adoptAll =
    (define: Callback<Record<string, Field>>): typeof define =>
    (t) =>
      Object.fromEntries(Object.entries(define(t)).map(([name, field]) => [name, adopt(field)]));

  // Pothos takes fields in three ways: `…Field(…, define)`, `…Fields(…, define)` and `…Type(…, { fields })`.
  function adoptIn(method: string, argument: unknown, isLast: boolean): unknown {
    if (isLast && method.endsWith('Field')) return (t: unknown) => adopt((argument as Callback<Field>)(t));
    if (isLast && method.endsWith('Fields')) return adoptAll(argument as Callback<Record<string, Field>>);
    const fields = (argument as { fields?: unknown } | undefined)?.fields;
    return typeof fields === 'function'
      ? { ...(argument as object), fields: adoptAll(fields as Callback<Record<string, Field>>) }
      : argument;
  }

  return new Proxy(builder, {
    get(target, name, proxy) {
      const member: unknown = Reflect.get(target, name);
      if (typeof name !== 'string' || !/^(object|interface|query|mutation|subscription)(Fields?|Type)$/.test(name))
        return member;
      return (...args: unknown[]) =>
        (member as (...given: unknown[]) => unknown).apply(
          proxy,
          args.map((argument, at) => adoptIn(name, argument, at === args.length - 1)),
        );
    },
  }) as unknown as PluginSchemaBuilder;
}
