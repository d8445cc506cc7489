import type { Scope } from '../../store/scope.js';
import { blindSpots } from '../outcome.js';
import { auditMedia, type AuditOptions } from './audit-media.js';
import { createTotals, type Finding, type ProblemTotal } from './finding.js';

export interface AuditReport {
  readonly totals: readonly ProblemTotal[];
  readonly findings: readonly Finding[];
  readonly warnings: readonly string[];
}

/** The totals of a whole audit, with one stretch of its findings. */
export async function auditReport(
  scope: Scope,
  { limit, offset, ...options }: AuditOptions & { limit: number; offset: number },
): Promise<AuditReport> {
  const tally = createTotals(options.problems);
  const findings: Finding[] = [];
  let seen = 0;
  for await (const finding of auditMedia(scope, options)) {
    tally.add(finding);
    if (seen++ >= offset && findings.length < limit) findings.push(finding);
  }
  return { totals: tally.totals, findings, warnings: await blindSpots(scope) };
}
