import type { Derivation } from '../store/derivation.js';

/** Previews are made when first asked for, so keeping them true only means forgetting them. */
const previews: Derivation = {
  async refresh({ sql }, changes) {
    const ids = changes.flatMap((change) =>
      change.kind === 'post' && change.type === 'attachment' && change.action === 'deleted' ? [change.id] : [],
    );
    if (ids.length > 0) await sql`delete from image_previews where attachment_id = any(${ids}::bigint[])`;
  },
  async rebuild({ sql }) {
    await sql`delete from image_previews`;
  },
};

export const mediaDerivations: readonly Derivation[] = [previews];
