// Reads what this build offers to programs. The script that records a release and the tests both use it.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseSync } from '@swc/core';
import { z } from 'zod';
import { createProgram } from '../../dist/cli/program.js';
import { settingsSchema, variablesSchema } from '../../dist/config/config.js';
import { ERROR_STATUS } from '../../dist/errors.js';
import * as entry from '../../dist/index.js';
import { JOBS } from '../../dist/jobs/run-jobs.js';

const SOURCE = fileURLToPath(new URL('../../src', import.meta.url));

/** One line for each name, such as `flag pressgate serve --port`. A release may add lines, and never lose one. */
export function publicNames() {
  const names = [
    ...Object.keys(entry).map((name) => `export ${name}`),
    ...typeNames(),
    ...commandNames(createProgram(), 'pressgate'),
    ...Object.keys(variablesSchema.shape).map((name) => `variable ${name}`),
    ...configNames(z.toJSONSchema(settingsSchema, { io: 'input' }), []),
    ...hookNames(),
    ...JOBS.map(({ name }) => `job ${name}`),
    ...Object.keys(ERROR_STATUS).map((code) => `error ${code}`),
  ];
  return [...new Set(names)].sort();
}

/** Each migration's digest, by its name. A checkout's line endings do not count. */
export function migrationDigests() {
  const folder = path.join(SOURCE, 'db/migrations');
  const digest = (name) =>
    createHash('sha256')
      .update(fs.readFileSync(path.join(folder, name), 'utf8').replaceAll('\r\n', '\n'))
      .digest('hex');
  return Object.fromEntries(fs.readdirSync(folder).map((name) => [name, digest(name)]));
}

function* commandNames(command, words) {
  yield `command ${words}`;
  for (const { long } of command.options) yield `flag ${words} ${long}`;
  for (const place of command.registeredArguments.keys()) yield `argument ${words} ${place + 1}`;
  for (const inner of command.commands) yield* commandNames(inner, `${words} ${inner.name()}`);
}

function* configNames(schema, keys) {
  if (typeof schema !== 'object') return;
  if (keys.length > 0 && keys.at(-1) !== '*') yield `config ${keys.join('.')}`;
  for (const value of schema.enum ?? []) yield `config-value ${keys.join('.')} ${value}`;
  for (const [key, inner] of Object.entries(schema.properties ?? {})) yield* configNames(inner, [...keys, key]);
  for (const inner of [schema.additionalProperties, schema.items]) yield* configNames(inner, [...keys, '*']);
  for (const inner of schema.anyOf ?? []) yield* configNames(inner, keys);
}

// Types leave no trace in the build, so they are read from the source.
const statementsOf = (file) => parseSync(fs.readFileSync(file, 'utf8'), { syntax: 'typescript' }).body;

const interfacesOf = (file) =>
  statementsOf(file)
    .map((statement) => statement.declaration ?? statement)
    .filter(({ type }) => type === 'TsInterfaceDeclaration')
    .map(({ id, body }) => ({ name: id.value, members: body.body.filter(({ key }) => key?.value) }));

function* typeNames() {
  for (const { type, source, specifiers } of statementsOf(path.join(SOURCE, 'index.ts'))) {
    if (type !== 'ExportNamedDeclaration' || !source) continue;
    const interfaces = interfacesOf(path.join(SOURCE, source.value.replace(/\.js$/, '.ts')));
    for (const { orig, exported } of specifiers) {
      const name = (exported ?? orig).value;
      yield `type ${name}`;
      for (const { key } of interfaces.find((each) => each.name === orig.value)?.members ?? []) {
        yield `type ${name}.${key.value}`;
      }
    }
  }
}

function* hookNames() {
  const folder = path.join(SOURCE, 'hooks/catalogue');
  for (const { name, members } of fs.readdirSync(folder).flatMap((file) => interfacesOf(path.join(folder, file)))) {
    const kind = /(Action|Filter)s$/.exec(name)?.[1].toLowerCase();
    for (const { key, typeAnnotation } of kind ? members : []) {
      yield `${kind} ${key.value}`;
      const count = typeAnnotation.typeAnnotation.elemTypes?.length ?? 0;
      for (let place = 1; place <= count; place++) yield `${kind} ${key.value} argument ${place}`;
    }
  }
}
