import type { OwnerKind } from '../../db/rows.js';
import { asList, asText, decodeStored, encodeStored } from '../../formats/php.js';
import { loadMeta, setMeta } from '../../store/meta.js';
import { lockOption, setOption } from '../../store/options.js';
import type { Writer } from '../../store/write.js';

/** A featured image or a place in a gallery that was cleared, as undo needs it to put it back. */
export interface Pointer {
  readonly attachmentId: number;
  readonly holderKind: OwnerKind | 'option';
  readonly holderId: number;
  readonly field: string;
  readonly isGallery: boolean;
  readonly position: number;
}

/** The options that hold one attachment's ID and nothing else. */
const IMAGE_OPTIONS = ['site_icon', 'site_logo', 'woocommerce_placeholder_image'];

/** Takes attachments out of every featured image and gallery, except those of posts that are going too. */
export async function clearPointers(tx: Writer, ids: readonly number[], going: readonly number[]): Promise<Pointer[]> {
  if (ids.length === 0) return [];
  const found = await tx.sql<Omit<Pointer, 'position'>[]>`
    select target_id as attachment_id, holder_kind, holder_id, field, kind = 'GALLERY' as is_gallery from media_references
    where target_id = any(${ids}::bigint[]) and not (holder_kind = 'post' and holder_id = any(${going}::bigint[]))
      and (kind in ('FEATURED', 'GALLERY') or holder_kind = 'option' and field = any(${IMAGE_OPTIONS}::text[]))
    order by holder_kind, holder_id, target_id`;
  const cleared: Pointer[] = [];
  for (const pointer of found) {
    await edit(tx, pointer, (items) => {
      const position = items.findIndex((item) => Number(item) === pointer.attachmentId);
      if (position >= 0) cleared.push({ ...pointer, position });
      return items.filter((item) => Number(item) !== pointer.attachmentId);
    });
  }
  return cleared;
}

/** Puts pointers back, unless the holder has gone or has been given another featured image since. */
export async function restorePointers(tx: Writer, pointers: readonly Pointer[]): Promise<void> {
  for (const pointer of pointers) {
    const id = String(pointer.attachmentId);
    await edit(tx, pointer, (items) =>
      items.includes(id) || (!pointer.isGallery && items.length > 0) ? items : items.toSpliced(pointer.position, 0, id),
    );
  }
}

async function edit(
  tx: Writer,
  pointer: Omit<Pointer, 'position'>,
  change: (items: string[]) => string[],
): Promise<void> {
  const { holderKind, holderId, field, isGallery } = pointer;
  let stored: string | undefined;
  if (holderKind === 'option') stored = await lockOption(tx, field);
  else {
    const held = await tx.sql`select from ${tx.sql(`${holderKind}s`)} where id = ${holderId} for no key update`;
    if (held.length === 0) return;
    tx.loaders.clear();
    stored = (await loadMeta(tx, holderKind, holderId)).text(field);
  }
  const value = decodeStored(stored ?? '');
  const isSerialized = typeof value === 'object';
  const before = isSerialized ? asList(value).map(asText) : asText(value).split(',');
  const items = change(before.map((item) => item.trim()).filter((item) => Number(item) > 0));
  const text = isSerialized ? encodeStored(items) : items.join(',');
  if (holderKind === 'option') await setOption(tx, field, text || '0');
  else await setMeta(tx, holderKind, holderId, { [field]: text || (isGallery ? '' : null) });
}
