import { createHmac } from 'node:crypto';
import { keyOf, type Endpoint } from './settings.js';

/** The ID and the body are the same in every attempt, so that a receiver can tell a repeat. */
export interface Delivery {
  readonly endpoint: string;
  readonly id: string;
  readonly body: string;
}

/** Signs as Standard Webhooks says. Errors give the endpoint's name, since a build hook's address is a secret. */
export async function deliver({ endpoint: name, id, body }: Delivery, to: Endpoint, seconds: number): Promise<void> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const signature = createHmac('sha256', keyOf(to)).update(`${id}.${timestamp}.${body}`).digest('base64');
  const signal = AbortSignal.timeout(Math.ceil(seconds * 1000));
  const response = await fetch(to.url, {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      'user-agent': 'Pressgate',
      'webhook-id': id,
      'webhook-timestamp': timestamp,
      'webhook-signature': `v1,${signature}`,
    },
    body,
    redirect: 'manual',
    signal,
  }).catch((cause: unknown) => {
    const problem = signal.aborted ? `did not answer within ${seconds} seconds` : 'could not be reached';
    throw new Error(`The endpoint "${name}" ${problem}.`, { cause });
  });
  await response.body?.cancel();
  if (!response.ok) throw new Error(`The endpoint "${name}" answered ${response.status}.`);
}
