import { scanValue } from '../references/scan-value.js';
import type { Writer } from '../store/write.js';
import { insertReferences, type ReferenceRow } from './index/reference-rows.js';

/** Collects the files that are named in the tables of a dump that are not imported, such as sliders and forms. */
export interface ForeignScan {
  add(table: string, column: string, text: string): void;
  references(): ReferenceRow[];
}

// Logs, caches and indexes name every image that the site ever had, and show none. Counting them would keep all.
const BOOKKEEPING = new RegExp(
  `_(?:${[
    'logs?|cache|404s?|hits|sessions|actionscheduler_\\w+',
    'yoast_(?:indexable|seo_links)|rank_math_internal_links|blc_(?:links|instances)|wf(?:hits|filemods|knownfilelist)',
    'ewwwio_\\w+|smush_dir_images|imagify_files|shortpixel_\\w+|litespeed_img_optm\\w*|as3cf_items',
  ].join('|')})$`,
  'i',
);

export function createForeignScan(): ForeignScan {
  const found = new Map<string, ReferenceRow>();
  return {
    add(table, field, text) {
      if (text.length < 5 || BOOKKEEPING.test(table)) return;
      for (const path of scanValue(text).paths) {
        const holder = { holderKind: 'table', holderId: 0, holderName: table } as const;
        found.set(`${table}\0${field}\0${path}`, {
          ...holder,
          field,
          kind: 'ADDRESS',
          certain: false,
          targetId: null,
          path,
        });
      }
    },
    references: () => [...found.values()],
  };
}

/** Records them as possible uses, in place of those of an earlier import. */
export async function recordForeignTableUses({ sql }: Writer, scan: ForeignScan): Promise<void> {
  await sql`delete from media_references where holder_id = 0 and holder_kind = 'table'`;
  await insertReferences(sql, scan.references());
}
