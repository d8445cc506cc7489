/** Steps that undo what was acquired, run in reverse. */
export interface Cleanup {
  defer(step: () => unknown): void;
  /** Runs every step once, even if some fail, and then throws the first failure. */
  run(): Promise<void>;
}

export function createCleanup(): Cleanup {
  const steps: (() => unknown)[] = [];
  let running: Promise<void> | undefined;

  async function unwind(): Promise<void> {
    const failures: unknown[] = [];
    for (let step = steps.pop(); step; step = steps.pop()) {
      try {
        await step();
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  }

  return { defer: (step) => void steps.push(step), run: () => (running ??= unwind()) };
}
