import type { Post } from '../db/rows.js';
import { PressgateError } from '../errors.js';
import type { Writer } from '../store/write.js';
import { idsOf, mayDelete } from './lock-posts.js';
import type { KeptMedia } from './outcome.js';
import { findUses } from './uses/find-uses.js';
import { isProtected } from './uses/hold-media.js';
import { showUses } from './uses/show-uses.js';
import { isOnlyAttached, type Uses } from './uses/use.js';

export interface Trial {
  /** Attachments that go if nothing speaks against it. They must be locked. */
  readonly candidates: readonly Post[];
  /** Images that the policy leaves alone. They are explained too, so that the caller learns what another would take. */
  readonly spared?: readonly Post[];
  /** Everything that goes in any case. */
  readonly doomed: readonly Post[];
  /** Whether being attached to a post, with no sign that it is shown there, is too little to keep an attachment. */
  readonly ignoreAttached?: boolean | undefined;
}

type Objection = Pick<KeptMedia, 'reason' | 'explanation'>;

const EXPLAINED_USES = 100;
const NOT_REQUESTED: Objection = {
  reason: 'NOT_REQUESTED',
  explanation: 'The `media` setting of this deletion does not cover it.',
};
const UNUSED: Uses = { uses: [], complete: true };

/** Decides which candidates go. Those that only use one another go together. */
export async function judgeMedia(
  tx: Writer,
  { candidates, spared = [], doomed, ignoreAttached }: Trial,
): Promise<{ going: Post[]; kept: KeptMedia[] }> {
  const tried = [...candidates, ...spared];
  const [found, raised] = await Promise.all([
    findUses(tx, tried, { limit: EXPLAINED_USES, without: idsOf(doomed) }),
    Promise.all(candidates.map((attachment) => objectionTo(tx, attachment))),
  ]);
  const objections = [...raised, ...spared.map(() => NOT_REQUESTED)];
  const going = new Set(idsOf(tried.filter((_, index) => !objections[index])));

  function remainingUses(index: number): Uses {
    const { uses, complete } = found[index] ?? UNUSED;
    const counted = uses.filter((use) => !(use.holderKind === 'post' && going.has(use.holderId)));
    return { uses: ignoreAttached ? counted.filter((use) => !isOnlyAttached(use)) : counted, complete };
  }
  // An attachment that stays keeps those that it uses, so the answer is what no longer changes.
  for (let size = -1; size !== going.size;) {
    size = going.size;
    for (const [index, { id }] of candidates.entries()) {
      const { uses, complete } = remainingUses(index);
      if (uses.length > 0 || !complete) going.delete(id);
    }
  }

  const kept = tried.flatMap((attachment, index) => (going.has(attachment.id) ? [] : [{ attachment, index }]));
  return {
    going: candidates.filter(({ id }) => going.has(id)),
    kept: await Promise.all(
      kept.map(async ({ attachment, index }) => {
        const uses = remainingUses(index);
        return { attachment, ...(objections[index] ?? inUse(uses)), usage: await showUses(tx, uses) };
      }),
    ),
  };
}

async function objectionTo(tx: Writer, attachment: Post): Promise<Objection | undefined> {
  if (await isProtected(tx, attachment.id)) return { reason: 'PROTECTED', explanation: 'It is marked as protected.' };
  if (!(await mayDelete(tx, attachment))) return { reason: 'NOT_PERMITTED', explanation: 'You may not delete it.' };
  const veto = await tx.hooks.applyFilters(tx, 'pre_delete_attachment', null, attachment);
  return veto === null ? undefined : { reason: 'VETOED', explanation: `A plugin keeps it: ${veto}` };
}

function inUse({ uses, complete }: Uses): Objection {
  const count = `${complete ? '' : 'at least '}${uses.length} other ${uses.length === 1 ? 'place' : 'places'}`;
  return uses.some((use) => use.certain)
    ? { reason: 'IN_USE', explanation: `It is used in ${count}.` }
    : { reason: 'POSSIBLY_IN_USE', explanation: `It may be used in ${count}.` };
}

/** Refuses to delete attachments by their own IDs while something that stays uses them. */
export async function refuseIfInUse(tx: Writer, attachments: readonly Post[], gone: readonly Post[]): Promise<void> {
  const found = await findUses(tx, attachments, { limit: EXPLAINED_USES, without: idsOf(gone) });
  for (const [index, { id }] of attachments.entries()) {
    const { uses, complete } = found[index] ?? UNUSED;
    const held = { uses: uses.filter((use) => !isOnlyAttached(use)), complete };
    if (held.uses.length === 0) continue;
    const usage = await showUses(tx, held);
    const message = `Media item ${id} was not deleted. ${inUse(held).explanation} Remove those uses first, or set ignoreUses.`;
    throw new PressgateError('MEDIA_IN_USE', message, {
      mediaItemId: id,
      hiddenCount: usage.hiddenCount,
      uses: usage.uses.map(({ holderKind, holderId, certain, ...use }) => ({
        holderKind: holderKind.toUpperCase(),
        holderId: holderId || null,
        holderType: use.holderType,
        label: use.label,
        field: use.field,
        kind: use.kind,
        certainty: certain ? 'CERTAIN' : 'POSSIBLE',
      })),
    });
  }
}
