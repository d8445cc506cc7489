import { messageOf } from '../errors.js';

/**
 * Waits for a job's run in the way that Graphile Worker needs. It would wait for ever at a shutdown, so a run that
 * outlasts `stopped` counts as failed, and is left to be tried again.
 */
export async function attempt(run: Promise<void>, stopped: AbortSignal): Promise<void> {
  let giveUp = (): void => undefined;
  const givenUp = new Promise<never>((_resolve, reject) => {
    giveUp = () => reject(new Error('The server stopped before the job had finished.'));
  });
  stopped.addEventListener('abort', giveUp);
  try {
    await Promise.race([run, givenUp]);
  } catch (error) {
    // PostgreSQL refuses these in the stored message, which stops the runner and spends all attempts at once.
    const message = messageOf(error);
    const storable = message.replace(/[\0\p{Cs}]/gu, '\ufffd');
    throw storable === message ? error : new Error(storable, { cause: error });
  } finally {
    stopped.removeEventListener('abort', giveUp);
  }
}
