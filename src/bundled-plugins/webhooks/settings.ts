import { z } from 'zod';

export const KINDS = ['post', 'term', 'comment', 'user', 'option'] as const;

const endpoint = z.strictObject({
  url: z
    .url({ protocol: /^https?$/ })
    .refine((url) => !/^https?:\/\/[^/?#]*@/i.test(url), 'must not hold a user name or a password'),
  secretVariable: z.string().regex(/^[A-Z_][A-Z0-9_]*$/, 'must be the name of an environment variable'),
  kinds: z.array(z.enum(KINDS)).default([...KINDS]),
});

const NO_ENDPOINT = 'must name an endpoint, as in { "site": { "url": …, "secretVariable": … } }';

const schema = z.strictObject({
  endpoints: z.record(z.string(), endpoint, NO_ENDPOINT).refine((all) => Object.keys(all).length > 0, NO_ENDPOINT),
  mergeSeconds: z.number().min(0).max(3600).default(5),
  timeoutSeconds: z.number().positive().max(120).default(10),
  attempts: z.int().min(1).max(25).default(12),
});

export type Settings = z.output<typeof schema>;
export type Endpoint = z.output<typeof endpoint>;

export function readSettings(given: unknown): Settings {
  const { data, error } = schema.safeParse(given ?? {});
  if (!error) return data;
  const problems = error.issues.map(({ path, message }) => [path.join('.'), message].filter(Boolean).join(': '));
  throw new Error(`pluginSettings.webhooks is not valid: ${problems.join('; ')}`);
}

const SHORTEST_KEY_BYTES = 24;

/** Read when it is needed, so that a command without the secret still queues its calls for the servers. */
export function keyOf({ secretVariable }: Endpoint): Buffer {
  const encoded = /^whsec_([A-Za-z0-9+/]+={0,2})$/.exec(process.env[secretVariable] ?? '')?.[1];
  const key = Buffer.from(encoded ?? '', 'base64');
  if (key.length < SHORTEST_KEY_BYTES)
    throw new Error(`Set ${secretVariable} to "whsec_" and at least ${SHORTEST_KEY_BYTES} random bytes in base64.`);
  return key;
}
