import fs from 'node:fs';
import path from 'node:path';
import { closest, distance } from 'fastest-levenshtein';
import { z } from 'zod';
import { messageOf, PressgateError, systemCode } from '../errors.js';
import { didYouMean } from '../formats/suggest.js';
import { settingsSchema, variablesSchema, type Config, type SettingsInput } from './config.js';

const DEFAULT_FILE = 'pressgate.config.json';

export type Environment = Readonly<Record<string, string | undefined>>;

/** Reads the variables, and the config file unless its `settings` are given. A variable set to nothing is unset. */
export function loadConfig(environment: Environment, settings?: SettingsInput): Config {
  const given = Object.fromEntries(Object.entries(environment).filter(([, value]) => value));
  const env = parse(variablesSchema, given, 'The environment');
  const file = path.resolve(env.PRESSGATE_CONFIG ?? DEFAULT_FILE);
  const hasFile = env.PRESSGATE_CONFIG !== undefined || fs.existsSync(file);
  return {
    ...parse(settingsSchema, settings ?? (hasFile ? readJson(file) : {}), settings ? 'The config' : file),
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

function readJson(file: string): unknown {
  try {
    const bytes = fs.readFileSync(file);
    // Windows editors add a byte-order mark, and PowerShell writes UTF-16. The decoder drops the mark.
    const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
    return JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    const cause = systemCode(error) === 'ENOENT' ? 'it does not exist. Check PRESSGATE_CONFIG.' : messageOf(error);
    throw new PressgateError('BAD_CONFIG', `Cannot read the config file ${file}: ${cause}`);
  }
}

function parse<Schema extends z.ZodType>(schema: Schema, input: unknown, source: string): z.output<Schema> {
  const result = schema.safeParse(input, { error: nameUnknownKeys });
  if (result.success) return result.data;
  const lines = result.error.issues.map(
    ({ path: at, message }) => `  ${[at.join('.'), message].filter(Boolean).join(': ')}`,
  );
  throw new PressgateError('BAD_CONFIG', `${source} is not valid:\n${lines.join('\n')}`);
}

function nameUnknownKeys(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code !== 'unrecognized_keys') return undefined;
  const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
  return issue.keys.map((key) => `Unknown key "${key}".${didYouMean(key, known)}`).join(' ');
}
