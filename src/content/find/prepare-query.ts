import type { HookedQuery } from '../../hooks/catalogue/query.js';
import type { Query } from '../../query/compile/select.js';
import { isFilled, toText, trim, type Args } from '../../query/parse/php-values.js';
import { readArgs } from '../../query/parse/read-args.js';
import { STOPWORDS } from '../../query/parse/search.js';
import { namedTypes } from '../../query/parse/types-and-statuses.js';
import { expandAliases, planQuery, type Plan } from '../../query/plan.js';
import type { Piece } from '../../query/sql.js';
import { all, EVERYTHING, requiredOf, type Condition, type SortKey } from '../../query/tree.js';
import { expireAnswer, type Scope } from '../../store/scope.js';
import { findByPath } from './find-by-path.js';
import { guardSecrets } from './guard-secrets.js';
import { resolveTerms } from './resolve-terms.js';

export type QueryArgs = Args;

/** What a caller in the domain may add to a query. Never take these from a request. */
export interface Extras {
  readonly where?: readonly Condition[];
  /** Replaces the order that the arguments give. */
  readonly orderBy?: readonly SortKey[];
  /** Meta keys that anyone may filter and order by in this query. */
  readonly trustedMetaKeys?: readonly string[];
  /** A join to the post `p` that gives it at most one row. */
  readonly join?: Piece;
}

export interface PreparedQuery extends Query {
  readonly plan: Plan;
  readonly hooked: HookedQuery;
  /** Whether the filters on posts are to run. */
  readonly filtered: boolean;
}

/** The one way from arguments to SQL. Visibility is added last, so neither a door nor a hook can leave it out. */
export async function prepareQuery(
  scope: Scope,
  given: unknown,
  extras: Extras,
  confine?: (plan: Plan) => Condition[],
): Promise<PreparedQuery> {
  const { hooks, viewer } = scope;
  const args = readArgs(given, scope.site);
  let plan = await planArgs(scope, args);
  // Only what the client asked for is judged: a plugin may use private meta on anyone's behalf.
  const guards = guardSecrets(scope, plan, extras.trustedMetaKeys ?? []);
  if (hooks.has('parse_query') || hooks.has('pre_get_posts')) {
    const open = { args: structuredClone(args), flags: plan.flags };
    await hooks.doAction(scope, 'parse_query', open);
    await hooks.doAction(scope, 'pre_get_posts', open);
    plan = await planArgs(scope, open.args);
  }
  const hooked = { args: plan.args, flags: plan.flags };
  if (plan.flags.has('is_404')) await hooks.doAction(scope, 'set_404', hooked);
  if (plan.volatile) expireAnswer(scope);

  // A plugin may hide posts with a filter, so the public cannot switch filters off.
  const filtered = !(isFilled(plan.args.suppress_filters) && viewer.can('manage_options'));
  let where = all(plan.where, ...(extras.where ?? []), ...(confine?.(plan) ?? []));
  let orderBy = extras.orderBy?.length ? extras.orderBy : plan.orderBy;
  if (filtered && hooks.has('posts_where')) where = await hooks.applyFilters(scope, 'posts_where', where, hooked);
  if (filtered && hooks.has('posts_orderby'))
    orderBy = await hooks.applyFilters(scope, 'posts_orderby', orderBy, hooked);

  const wanted = (await resolveTerms(scope, where)) ?? EVERYTHING;
  const [types] = requiredOf(wanted).flatMap((node) =>
    node.kind === 'text' && node.column === 'type' ? [node.values] : [],
  );
  where = all(wanted, ...guards, { kind: 'readable', types });
  return { plan, hooked, filtered, where, orderBy, join: extras.join };
}

async function planArgs(scope: Scope, given: Args): Promise<Plan> {
  const { site, viewer, hooks } = scope;
  const args = expandAliases(given, site);
  const stopwords =
    toText(args.s) === '' ? STOPWORDS : await hooks.applyFilters(scope, 'wp_search_stopwords', STOPWORDS);
  const path = trim(toText(args.pagename));
  const trees = namedTypes(args).filter((type) => site.postTypes.get(type)?.hierarchical);
  const target = path === '' ? undefined : await findByPath(scope, path, [...trees, 'page', 'attachment']);
  return planQuery(args, { site, viewer, stopwords, target, now: new Date() });
}
