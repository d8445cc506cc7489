import type { OwnerKind } from '../../db/rows.js';
import { badInput } from '../../errors.js';
import { encodeStored, serialize, type PhpValue } from '../../formats/php.js';
import { addMeta, setMeta } from '../../store/meta.js';
import type { Writer } from '../../store/write.js';
import { limitLength, refusalBecause } from './check-input.js';

/** Null removes the key. A key that is given several times gets all of those values. */
export interface MetaChange {
  key: string;
  value: PhpValue;
}

/** Stores meta that a user sent, for an owner that they may edit. */
export async function saveMeta(
  tx: Writer,
  kind: OwnerKind,
  ownerId: number,
  changes: readonly MetaChange[] = [],
): Promise<void> {
  const first = new Map<string, string | null>();
  const further: [key: string, text: string][] = [];
  for (const { key, value } of changes) {
    checkKey(tx, key);
    const text = value === null ? null : storedText(value);
    if (text !== null && typeof first.get(key) === 'string') further.push([key, text]);
    else first.set(key, text);
  }
  await setMeta(tx, kind, ownerId, Object.fromEntries(first));
  for (const [key, text] of further) await addMeta(tx, kind, ownerId, key, text);
}

function checkKey({ site, viewer }: Writer, key: string): void {
  if (key.trim() === '') throw badInput('A meta key cannot be empty.');
  limitLength('meta key', key, 255);
  // Queries ignore case, accents and invisible characters, so those cannot disguise the underscore.
  const isProtected = key
    .normalize('NFKD')
    .replace(/[^!-~\p{L}]/gu, '')
    .startsWith('_');
  if (isProtected && !site.publicMetaKeys.includes(key)) {
    const action = `write the protected meta key "${key}", which is not among the config's publicMetaKeys`;
    throw refusalBecause(viewer, action, 'protected_meta');
  }
}

/** Text that looks serialized is wrapped once more, as in WordPress, so that PHP never revives it as an object. */
function storedText(value: PhpValue): string {
  return typeof value === 'string' && /^\s*(?:N;|[aOCEsbid]:[^]*[;}])\s*$/.test(value)
    ? serialize(value)
    : encodeStored(value);
}
