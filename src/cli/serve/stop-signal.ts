/** Resolves on Ctrl-C, on SIGTERM, or when the terminal goes. Repeats are ignored, since npm sends each one again. */
export function whenToldToStop(): Promise<unknown> {
  return new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve).on('SIGHUP', resolve));
}
