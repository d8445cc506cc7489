import type { Change, RowChange } from '../db/changes.js';
import type { Sql } from '../db/connect.js';
import { systemCode } from '../errors.js';
import { SYSTEM } from '../site/viewer.js';
import { changesSite, loadSite } from './load-site.js';
import type { Scope } from './scope.js';

/** A scope inside the transaction of one write. */
export interface Writer extends Scope {
  /** Notes a change. The functions of this folder call it for the rows that they write. */
  record(change: Change): void;
  /** Brings derived data up to date now, for a step that reads it. The end of the write does so anyway. */
  derive(): Promise<void>;
  /** Runs once the write has committed. A failure is logged, so what must not be lost belongs in a job. */
  afterCommit(step: () => unknown): void;
}

export interface WriteOptions {
  /** Does all of the work, and then rolls it back. */
  dryRun?: boolean;
}

const DEADLOCK = '40P01';
const ATTEMPTS = 5;

class DryRun extends Error {
  constructor(readonly result: unknown) {
    super('A dry run ends by rolling back.');
  }
}

/**
 * The one write path: runs `work` in a transaction, keeps derived data true in it, and announces what changed.
 * A write inside another joins it. One that loses a deadlock runs again, so `work` must leave other effects to
 * `afterCommit` and to jobs.
 */
export async function write<Result>(
  scope: Scope,
  work: (tx: Writer) => Promise<Result>,
  options: WriteOptions = {},
): Promise<Result> {
  if (isWriter(scope)) {
    if (options.dryRun) throw new Error('A dry run cannot be part of another write.');
    return work(scope);
  }
  for (let attempt = 1; ; attempt++) {
    try {
      return await transact(scope, work, options);
    } catch (error) {
      if (error instanceof DryRun) return error.result as Result;
      if (systemCode(error) !== DEADLOCK || attempt === ATTEMPTS) throw error;
    }
  }
}

export const isWriter = (scope: Scope): scope is Writer => 'record' in scope;

async function transact<Result>(
  scope: Scope,
  work: (tx: Writer) => Promise<Result>,
  { dryRun }: WriteOptions,
): Promise<Result> {
  const { pool, changes: feed } = scope.services;
  const recorded: Change[] = [];
  const afterwards: (() => unknown)[] = [];

  let announced = false;
  const committing = pool.begin(async (sql) => {
    // The limit on a statement's time is for requests. An import or a job may need longer.
    if (scope.viewer === SYSTEM) await sql`set local statement_timeout = 0`;
    const tx = createWriter(scope, sql, recorded, afterwards);
    const result = await work(tx);
    await tx.derive();
    if (recorded.length > 0 && tx.hooks.has('pressgate_changes')) {
      await tx.hooks.doAction(tx, 'pressgate_changes', netChanges(recorded));
      await tx.derive();
    }
    if (dryRun) throw new DryRun(result);
    const changes = netChanges(recorded);
    if (changes.length > 0) await feed.announce(sql, changes);
    announced = changes.length > 0;
    return { result, site: tx.site, changes };
  });
  const { result, site, changes } = await committing.catch((error: unknown) => {
    if (announced) feed.doubt();
    throw error;
  });

  Object.assign(scope, { site, sql: pool });
  scope.loaders.clear();
  if (changes.length > 0) await feed.deliver(changes);
  for (const step of afterwards) {
    try {
      await step();
    } catch (err) {
      scope.log.error({ err }, 'A step after a commit failed');
    }
  }
  return result;
}

function createWriter(scope: Scope, sql: Sql, recorded: Change[], afterwards: (() => unknown)[]): Writer {
  let derived = 0;
  const tx: Writer = {
    ...scope,
    sql,
    loaders: new Map(),
    record(change) {
      recorded.push(change);
      this.loaders.clear();
      tx.loaders.clear();
    },
    afterCommit: (step) => void afterwards.push(step),
    async derive() {
      // A derivation may itself write, and so give the others more to do.
      while (derived < recorded.length) {
        const changes = netChanges(recorded.slice(derived));
        derived = recorded.length;
        if (changesSite(changes)) tx.site = await loadSite(sql, scope.config);
        for (const derivation of scope.services.derivations) await derivation.refresh(tx, changes);
        tx.loaders.clear();
      }
    },
  };
  return tx;
}

/** One change for each thing. */
function netChanges(changes: readonly Change[]): Change[] {
  const net = new Map<string, Change>();
  for (const change of changes) {
    const key = change.kind === 'site' ? 'site' : `${change.kind}:${change.id}`;
    const earlier = net.get(key);
    net.set(key, earlier && isRowChange(earlier) && isRowChange(change) ? combine(earlier, change) : change);
  }
  return [...net.values()];
}

const isRowChange = (change: Change): change is RowChange => 'id' in change && typeof change.id === 'number';

/** An update adds nothing to a creation or a deletion, and the first `before` counts. */
function combine(earlier: RowChange, later: RowChange): RowChange {
  const action = later.action === 'updated' ? earlier.action : later.action;
  const countBy =
    earlier.countBy === undefined || later.countBy === undefined ? undefined : earlier.countBy + later.countBy;
  return { ...later, ...earlier, action, countBy };
}
