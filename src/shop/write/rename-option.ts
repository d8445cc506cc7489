import type { Term } from '../../db/rows.js';
import { asRecord, decodeStored, encodeStored } from '../../formats/php.js';
import { slugify } from '../../formats/slug.js';
import { setMeta } from '../../store/meta.js';
import type { Writer } from '../../store/write.js';

/** Variations and default choices name an attribute's term by its slug, so they follow when that changes. */
export async function followRenamedOption(tx: Writer, before: Term, after: Term): Promise<void> {
  if (before.slug === after.slug || !before.taxonomy.startsWith('pa_')) return;
  const name = slugify(before.taxonomy);
  const rows = await tx.sql<{ ownerId: number; key: string; value: string }[]>`
    select owner_id, key, value from post_meta
    where owner_id in (select id from product_lookup)
      and (key = ${`attribute_${name}`} and value = ${before.slug}
        or key = '_default_attributes' and strpos(value, ${before.slug}) > 0)
    order by owner_id`;
  for (const { ownerId, key, value } of rows) {
    const defaults = asRecord(decodeStored(value));
    if (key !== '_default_attributes') await setMeta(tx, 'post', ownerId, { [key]: after.slug });
    else if (defaults[name] === before.slug)
      await setMeta(tx, 'post', ownerId, { [key]: encodeStored({ ...defaults, [name]: after.slug }) });
  }
}
