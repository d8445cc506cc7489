/** As `Promise.all`, but a failure waits for the others, which would else go on using a transaction that has ended. */
export async function allDone(work: readonly Promise<unknown>[]): Promise<void> {
  let first: { error: unknown } | undefined;
  await Promise.all(work.map((part) => part.catch((error: unknown) => (first ??= { error }))));
  if (first) throw first.error;
}
