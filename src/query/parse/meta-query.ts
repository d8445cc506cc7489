import {
  all,
  group,
  negate,
  NOTHING,
  type Cast,
  type Condition,
  type KeyTest,
  type MetaClause,
  type Operator,
  type ValueTest,
} from '../tree.js';
import { among, isArray, isFilled, isSet, toList, toText, trim, type Args } from './php-values.js';
import { checkNames } from './read-args.js';
import { relationOf } from './tax-query.js';

const KEY_OPERATORS = [
  '=',
  '!=',
  'LIKE',
  'NOT LIKE',
  'IN',
  'NOT IN',
  'EXISTS',
  'NOT EXISTS',
  'REGEXP',
  'NOT REGEXP',
] as const;
const OPERATORS = [...KEY_OPERATORS, '>', '>=', '<', '<=', 'BETWEEN', 'NOT BETWEEN'] as const;
const SETTINGS = ['key', 'compare', 'type', 'compare_key', 'type_key'];

/** A clause as `orderby` can refer to it. */
export interface SortableClause {
  readonly name: string;
  readonly key: string;
  readonly clause: MetaClause;
  readonly cast: Cast;
}

export interface MetaQuery {
  readonly where: Condition | undefined;
  /** In the order written. */
  readonly clauses: readonly SortableClause[];
}

export function parseMetaQuery(args: Args): MetaQuery {
  const simple = Object.fromEntries(
    SETTINGS.map((name) => [name, args[`meta_${name}`]]).filter(([, value]) => isFilled(value)),
  ) as Args;
  const hasValue = isArray(args.meta_value)
    ? isFilled(args.meta_value)
    : isSet(args.meta_value) && args.meta_value !== '';
  const first = hasValue ? { ...simple, value: args.meta_value } : simple;
  const clauses: SortableClause[] = [];
  // `meta_query` is always a group: a clause given in its place has no members, and so says nothing.
  const where = group('all', [
    parseGroup({ 0: first }, clauses),
    isArray(args.meta_query) ? parseGroup(args.meta_query, clauses) : undefined,
  ]);
  return { where, clauses };
}

function parseGroup(members: Args, clauses: SortableClause[]): Condition | undefined {
  const relation = relationOf(members.relation);
  const parsed: (Condition | undefined)[] = [];
  const exclusions = new Map<string, number>();
  for (const [name, member] of Object.entries(members)) {
    if (!isArray(member)) continue;
    if (!isSet(member.key) && !isSet(member.value)) {
      parsed.push(parseGroup(member, clauses));
      continue;
    }
    const node = parseClause(name, member, clauses);
    // WordPress tests exclusions of one key under AND against one and the same row.
    if (relation === 'all' && node.kind === 'meta' && node.key && isExclusion(node)) {
      const key = JSON.stringify(node.key);
      const place = exclusions.get(key) ?? parsed.length;
      exclusions.set(key, place);
      const earlier = parsed[place];
      parsed[place] = earlier?.kind === 'meta' ? { ...earlier, tests: [...earlier.tests, ...node.tests] } : node;
    } else {
      parsed.push(node);
    }
  }
  return group(relation, parsed);
}

const isExclusion = ({ tests }: MetaClause): boolean =>
  tests.some((test) => ['!=', 'NOT IN', 'NOT LIKE'].includes(test.operator));

function operatorOf<Known extends string>(
  known: readonly Known[],
  given: unknown,
  operand: unknown,
): Known | '=' | 'IN' {
  if (!isSet(given)) return isArray(operand) ? 'IN' : '=';
  return (
    among(
      known,
      toText(given)
        .toUpperCase()
        .replace(/^RLIKE$/, 'REGEXP'),
    ) ?? '='
  );
}

function parseClause(name: string, given: Args, clauses: SortableClause[]): Condition {
  checkNames(Object.keys(given), [...SETTINGS, 'value', 'relation'], 'a meta_query clause');
  const value = isArray(given.value) && !isFilled(given.value) ? undefined : given.value;
  const operator = operatorOf(OPERATORS, given.compare, value);
  const keyOperator = operatorOf(KEY_OPERATORS, given.compare_key, given.key);
  const cast = parseCast(toText(given.type)) ?? { as: 'CHAR' };
  const key = given.key === undefined ? undefined : keyTest(keyOperator, given);
  const tests =
    operator === 'NOT EXISTS' || value === undefined
      ? []
      : [valueTest(operator === 'EXISTS' ? '=' : operator, value, cast)];
  const clause: MetaClause = { kind: 'meta', key, tests };
  clauses.push({ name, key: toText(given.key), clause, cast });

  if (tests.some((test) => test.operator.endsWith('BETWEEN') && test.values.length < 2)) return NOTHING;
  if (operator === 'NOT EXISTS') return negate(clause);
  // A negative key test asks for posts without such a key. The value may then be under any other.
  if (key && /^(!=|NOT)/.test(keyOperator))
    return all(negate({ kind: 'meta', key, tests: [] }), { kind: 'meta', tests });
  return clause;
}

function keyTest(operator: (typeof KEY_OPERATORS)[number], given: Args): KeyTest {
  const keys = toList(given.key).map(toText);
  if (operator.endsWith('IN')) return { operator: 'IN', values: keys };
  const values = [trim(keys[0] ?? '')];
  if (operator.endsWith('LIKE')) return { operator: 'LIKE', values };
  if (operator.endsWith('REGEXP'))
    return { operator: 'REGEXP', values, binary: toText(given.type_key).toUpperCase() === 'BINARY' };
  return { operator: 'IN', values };
}

function valueTest(operator: Operator, value: unknown, cast: Cast): ValueTest {
  const takesList = /(IN|BETWEEN)$/.test(operator);
  if (isArray(value))
    return {
      operator,
      cast,
      values: toList(value)
        .map(toText)
        .slice(0, takesList ? undefined : 1),
    };
  return { operator, cast, values: takesList ? toText(value).split(/[,\s]+/) : [trim(toText(value))] };
}

export function parseCast(type: string): Cast | undefined {
  const name = type.toUpperCase();
  if (name === 'NUMERIC') return { as: 'SIGNED' };
  const decimal = /^(?:DECIMAL|NUMERIC)(?:\((\d+)(?:,\s?(\d+))?\))?$/.exec(name);
  if (decimal) {
    const digits = Math.min(Number(decimal[1] ?? 0) || 10, 65);
    return { as: 'DECIMAL', digits, scale: Math.min(Number(decimal[2] ?? 0), digits, 38) };
  }
  const as = among(['CHAR', 'BINARY', 'SIGNED', 'UNSIGNED', 'DATE', 'DATETIME', 'TIME'], name);
  return as && { as };
}
