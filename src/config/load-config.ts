import fs from 'node:fs';
import path from 'node:path';
import { closest, distance } from 'fastest-levenshtein';
import type { z } from 'zod';
import { PressgateError } from '../errors.js';
import { settingsSchema, variablesSchema, type Config, type SettingsInput } from './config.js';
import { parseSettings } from './parse-settings.js';
import { readConfigFile } from './read-config-file.js';

const DEFAULT_FILE = 'pressgate.config.json';

export type Environment = Readonly<Record<string, string | undefined>>;

/** Reads the variables, and the config file unless its `settings` are given. A variable set to nothing is unset. */
export function loadConfig(environment: Environment, settings?: SettingsInput): Config {
  const given = Object.fromEntries(Object.entries(environment).filter(([, value]) => value));
  const env = parse(variablesSchema, given, 'The environment');
  const file = path.resolve(env.PRESSGATE_CONFIG ?? DEFAULT_FILE);
  const hasFile = env.PRESSGATE_CONFIG !== undefined || fs.existsSync(file);
  return {
    ...parse(settingsSchema, settings ?? (hasFile ? readConfigFile(file) : {}), settings ? 'The config' : file),
    env,
    dataDir: path.resolve(env.PRESSGATE_DATA_DIR),
    configDir: path.dirname(file),
    publicUrl: (env.PRESSGATE_PUBLIC_URL ?? listeningUrl(env.HOST, env.PORT)).replace(/\/+$/, ''),
  };
}

/** Only near misses are named, since plugins and container platforms set `PRESSGATE_` variables of their own. */
export function mistypedVariables(environment: Environment): string[] {
  const known = Object.keys(variablesSchema.shape);
  return Object.keys(environment).flatMap((name) => {
    if (!/^(PRESSGATE|DATABASE)_/.test(name) || known.includes(name)) return [];
    const meant = closest(name, known);
    return distance(name, meant) <= 2 ? [`The variable ${name} is not used. Did you mean ${meant}?`] : [];
  });
}

export function listeningUrl(host: string, port: number): string {
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return `http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${port}`;
}

function parse<Schema extends z.ZodType>(schema: Schema, input: unknown, source: string): z.output<Schema> {
  const refuse = (problems: string[]): Error =>
    new PressgateError('BAD_CONFIG', [`${source} is not valid:`, ...problems].join('\n  '));
  return parseSettings(schema, input, refuse);
}

/** The address that reaches PostgreSQL without a pooler. With none, the embedded server is used. */
export const directUrlOf = ({ env }: Config): string | undefined => env.DATABASE_DIRECT_URL ?? env.DATABASE_URL;
