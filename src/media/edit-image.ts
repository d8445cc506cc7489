import { requireEdit } from '../content/write/post-permissions.js';
import { updatePost } from '../content/write/save-post.js';
import type { Post } from '../db/rows.js';
import { badInput, notFound } from '../errors.js';
import { applyEdits, type ImageEdit } from '../images/edits.js';
import type { SizeFile } from '../images/metadata.js';
import { isAnimated } from '../images/picture.js';
import { baseName, siblingKey } from '../images/urls.js';
import { requireCapability } from '../site/viewer.js';
import type { Scope } from '../store/scope.js';
import { write } from '../store/write.js';
import { loadAttachment, type Attachment } from './attachment.js';
import { writeWithFiles, type NamesLike } from './file-claims.js';
import { isDecodable, makeVariants, openStoredPicture, withImageTurn } from './image-work.js';
import { savePreviews } from './previews.js';
import { backupsOf, fullSizeOf, replaceFiles, withBackups } from './replace-files.js';
import { sizeFiles, splitKey, storedSizes, type KeyParts } from './size-files.js';

const MOST_EDITS = 20;
const EDIT_MARK = /-e\d{13}$/;
const ORIGINAL = 'orig';

export const isEdited = ({ file }: Attachment): boolean => EDIT_MARK.test(splitKey(file).stem);

/** Saves an edited image under a new name. The earlier files stay, for the pages that use them and for a restore. */
export async function editImage(scope: Scope, id: number, edits: readonly ImageEdit[]): Promise<Post> {
  const before = await editableImage(scope, id);
  if (edits.length === 0 || edits.length > MOST_EDITS) throw badInput(`Give from 1 to ${MOST_EDITS} edits.`);
  const variants = await withImageTurn(scope, async (run) => {
    const picture = await openStoredPicture(scope, before.file, run);
    if (isAnimated(picture)) {
      throw badInput('This image is animated, and an edit would keep only its first frame.');
    }
    const edited = await run(() => applyEdits(picture, edits));
    return makeVariants(scope, edited, run, { width: edited.width, height: edited.height });
  });
  const { whole } = variants;
  if (!whole) throw new Error('A copy of the whole image was asked for, and not made.');

  return writeWithFiles(
    scope,
    async (namesLike) => {
      const name = await editedName(before.file, namesLike);
      const { files, sizes } = sizeFiles(name, variants);
      const file = name.stem + name.extension;
      return { file, sizes, files: [{ key: file, content: whole.bytes }, ...files] };
    },
    async (tx, { file, sizes }) => {
      const facts = { width: whole.width, height: whole.height, file, filesize: whole.bytes.length };
      const metadata = { ...before.metadata.stored, ...facts, sizes: storedSizes(sizes) };
      await replaceFiles(tx, before, { file, metadata, backups: backUpAll(before) });
      await savePreviews(tx.sql, [{ attachmentId: id, file, ...variants.preview }]);
      return updatePost(tx, id, {}, { mimeType: variants.mimeType });
    },
  );
}

/** Goes back to the image before its first edit. The edited files stay too. */
export async function restoreImage(scope: Scope, id: number): Promise<Post> {
  const before = await editableImage(scope, id);
  const originals = backupsOf(before).flatMap((backup) =>
    backup.name.endsWith(`-${ORIGINAL}`) ? [{ ...backup, name: backup.name.slice(0, -ORIGINAL.length - 1) }] : [],
  );
  const full = originals.find(({ name }) => name === 'full');
  if (!full || full.file === baseName(before.file)) throw badInput(`Attachment ${id} has no edit to take back.`);
  const file = siblingKey(before.file, full.file);
  const stored = await scope.services.storage.stat(file);
  if (!stored) throw notFound(`The original, "${file}", is no longer in the storage.`);

  const sizes = storedSizes(originals.filter((size) => size !== full));
  const metadata = {
    ...before.metadata.stored,
    width: full.width,
    height: full.height,
    file,
    filesize: stored.size,
    sizes,
  };
  return write(scope, async (tx) => {
    await replaceFiles(tx, before, { file, metadata, backups: backUpAll(before) });
    return updatePost(tx, id, {});
  });
}

async function editableImage(scope: Scope, id: number): Promise<Attachment> {
  requireCapability(scope.viewer, 'upload_files', 'edit images');
  const attachment = await loadAttachment(scope, id);
  if (!attachment) throw notFound(`There is no attachment with the ID ${id}.`);
  await requireEdit(scope, attachment.post, {});
  if (!isDecodable(attachment.mimeType))
    throw badInput(`Attachment ${id} is ${attachment.mimeType}, which cannot be edited.`);
  return attachment;
}

/** WordPress tags the files before the first edit `orig`, and later ones with the time. */
function backUpAll(attachment: Attachment): SizeFile[] {
  const backups = backupsOf(attachment);
  const current = [fullSizeOf(attachment), ...attachment.metadata.sizes];
  if (backups.some(({ name }) => name === `full-${ORIGINAL}`)) return withBackups(backups, current, String(Date.now()));
  return [...backups, ...withBackups([], current, ORIGINAL)];
}

async function editedName(file: string, namesLike: NamesLike): Promise<KeyParts> {
  const { stem, extension } = splitKey(file);
  for (let time = Date.now(); ; time++) {
    const marked = `${stem.replace(EDIT_MARK, '')}-e${time}`;
    const isFree = !(await namesLike(marked + extension)).some((key) => key.startsWith(marked));
    if (isFree) return { stem: marked, extension: extension.replace(/^\.hei[cf]$/i, '.jpg') };
  }
}
