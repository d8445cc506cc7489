export const PROBLEMS = ['UNUSED', 'ORPHAN_FILE', 'MISSING_FILE', 'BROKEN_REFERENCE'] as const;

export type Problem = (typeof PROBLEMS)[number];

export interface Finding {
  readonly problem: Problem;
  readonly mediaItemId: number | null;
  readonly path: string | null;
  /** What removing it would free. */
  readonly bytes: number;
  /** An attachment's title, or where a broken reference stands. */
  readonly detail: string;
}

export interface ProblemTotal {
  readonly problem: Problem;
  count: number;
  bytes: number;
}

/** Counts findings as they stream past. */
export function createTotals(problems: readonly Problem[] = PROBLEMS): {
  totals: ProblemTotal[];
  add(finding: Finding): void;
} {
  const totals = PROBLEMS.filter((problem) => problems.includes(problem)).map((problem) => ({
    problem,
    count: 0,
    bytes: 0,
  }));
  return {
    totals,
    add({ problem, bytes }) {
      for (const total of totals.filter((candidate) => candidate.problem === problem)) {
        total.count++;
        total.bytes += bytes;
      }
    },
  };
}
