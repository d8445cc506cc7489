import { Kind, type DocumentNode, type FieldNode, type FragmentDefinitionNode, type SelectionSetNode } from 'graphql';
import { MOST_NESTING, tooNested } from './check-nesting.js';
import { limitError, tooMany, type Limits } from './limit-error.js';

/** Validation compares each two fields or fragments that land in one place, so its time grows with their square. */
const MOST_COMPARISONS = 100_000;
/** Validation also goes through a fragment's variables once for each operation. */
const MOST_OPERATIONS = 100;
const FRAGMENTS = '...';

/** A place in the reply, and how many times the query names it. */
interface Place {
  mentions: number;
  /** What comparing one more mention with all of these costs. */
  weight: number;
  inside: Map<string, Place>;
}

const newPlace = (): Place => ({ mentions: 0, weight: 0, inside: new Map() });

/** Arguments are printed anew for each comparison. */
function weightOf({ arguments: given = [] }: FieldNode): number {
  return given.reduce((sum, { loc }) => sum + 4 + (loc ? (loc.end - loc.start) / 4 : 0), 0);
}

export const fragmentsOf = (document: DocumentNode): Map<string, FragmentDefinitionNode> =>
  new Map(
    document.definitions.flatMap((node) => (node.kind === Kind.FRAGMENT_DEFINITION ? [[node.name.value, node]] : [])),
  );

/**
 * Checks depth, aliases and size with every fragment written out. It stops at the first limit, so fragments that
 * double at each level cost no more than `limits.fields` steps. It runs before validation, and trusts nothing.
 */
export function checkShape(document: DocumentNode, limits: Limits): void {
  const fragments = fragmentsOf(document);
  if (document.definitions.filter(({ kind }) => kind === Kind.OPERATION_DEFINITION).length > MOST_OPERATIONS) {
    throw limitError(`The query has more than ${MOST_OPERATIONS} operations. Send only the one to run.`, {
      limit: 'operations',
      maximum: MOST_OPERATIONS,
    });
  }
  const reached = new Set<SelectionSetNode>();
  const open = new Set<SelectionSetNode>();
  let [steps, aliases, comparisons] = [0, 0, 0];

  function mention({ inside }: Place, name: string, weight: number): Place {
    const place = inside.get(name) ?? newPlace();
    inside.set(name, place);
    comparisons += (place.weight + place.mentions++ * weight) / 2;
    place.weight += weight;
    if (comparisons <= MOST_COMPARISONS) return place;
    throw limitError('The query repeats the same fields or fragments too often (the repetition limit).', {
      limit: 'repetition',
      maximum: MOST_COMPARISONS,
    });
  }

  /** Validation compares a selection again for each inline fragment around it, which `weight` counts. */
  function walk(set: SelectionSetNode | undefined, place: Place, depth: number, weight: number): void {
    if (!set || open.has(set)) return;
    if (depth > limits.depth) throw tooMany(limits, 'depth', 'levels of depth');
    if (open.size > MOST_NESTING) throw tooNested('The fragments are');
    reached.add(set);
    open.add(set);
    for (const node of set.selections) {
      if (++steps > limits.fields) throw tooMany(limits, 'fields', 'fields, once its fragments are written out');
      if (node.kind === Kind.INLINE_FRAGMENT) walk(node.selectionSet, place, depth, weight + 1);
      else if (node.kind === Kind.FRAGMENT_SPREAD) {
        mention(place, FRAGMENTS, weight);
        walk(fragments.get(node.name.value)?.selectionSet, place, depth, weight);
      } else {
        const inner = mention(place, (node.alias ?? node.name).value, weight + weightOf(node));
        if (node.alias && inner.mentions === 1 && ++aliases > limits.aliases)
          throw tooMany(limits, 'aliases', 'aliases');
        walk(node.selectionSet, inner, depth + 1, weight);
      }
    }
    open.delete(set);
  }

  // Fragments that no operation uses are validated too.
  for (const kind of [Kind.OPERATION_DEFINITION, Kind.FRAGMENT_DEFINITION] as const) {
    for (const node of document.definitions) {
      if (node.kind !== kind || reached.has(node.selectionSet)) continue;
      aliases = 0;
      walk(node.selectionSet, newPlace(), 1, 1);
    }
  }
}
