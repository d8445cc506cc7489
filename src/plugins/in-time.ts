const SECONDS = 30;

/** Gives up on a step of loading a plugin, since one that never ends would keep the server from starting. */
export async function inTime<Result>(step: string, work: Result): Promise<Awaited<Result>> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_resolve, reject) => {
    timer = setTimeout(() => reject(new Error(`${step} took more than ${SECONDS} seconds`)), SECONDS * 1000);
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}
