import { attachmentsOfFile, isFileDeleted } from '../deletion/file-lookups.js';
import { nearlyEqual, resizedDimensions } from '../images/dimensions.js';
import { readImageMeta } from '../images/image-meta.js';
import { findSize } from '../images/responsive.js';
import { sizeRules } from '../images/size-rules.js';
import { siblingKey } from '../images/urls.js';
import { asRecord } from '../formats/php.js';
import type { Scope } from '../store/scope.js';
import { loadAttachment, type Attachment } from './attachment.js';
import { isEdited } from './edit-image.js';
import { writeWithFiles } from './file-claims.js';
import { makeVariants, openStoredPicture, withImageTurn, type Variants } from './image-work.js';
import { savePreviews } from './previews.js';
import { backupsOf, replaceFiles, withBackups } from './replace-files.js';
import { sizeFiles, splitKey, storedSizes } from './size-files.js';

/** Makes an image's sizes anew, from its original. No file is removed, since pages may name it. */
export async function regenerateSizes(scope: Scope, before: Attachment): Promise<void> {
  const { id, file, metadata: old } = before;
  const { storage } = scope.services;
  const original = old.originalImage && !isEdited(before) ? siblingKey(file, old.originalImage) : file;
  const source = original !== file && (await storage.stat(original)) ? original : file;
  const { variants, facts } = await withImageTurn(scope, async (run) => {
    const picture = await openStoredPicture(scope, source, run);
    const { width, height } = source === file ? picture : await openStoredPicture(scope, file, run);
    const facts = { width, height, file, image_meta: old.stored.image_meta ?? readImageMeta(picture.header) };
    return { variants: await makeVariants(scope, picture, run), facts };
  });
  const filesize = (await storage.stat(file))?.size ?? 0;
  const named = await nameSizes(scope, before, splitKey(original).stem, variants);

  await writeWithFiles(
    scope,
    () => Promise.resolve(named),
    async (tx, { sizes }) => {
      const replaced = old.sizes.filter((size) =>
        sizes.some((made) => made.name === size.name && made.file !== size.file),
      );
      const allSizes = { ...asRecord(old.stored.sizes), ...storedSizes(sizes) };
      await replaceFiles(tx, before, {
        metadata: { ...old.stored, ...facts, filesize, sizes: allSizes },
        backups: withBackups(backupsOf(before), replaced, String(Date.now())),
      });
      await savePreviews(tx.sql, [{ attachmentId: id, file, ...variants.preview }]);
    },
  );
}

/** An older site may have an upload that is named like one of these sizes. It must not be overwritten. */
async function nameSizes(
  scope: Scope,
  { id, file }: Attachment,
  stem: string,
  variants: Variants,
): Promise<ReturnType<typeof sizeFiles>> {
  async function isAnothers(key: string): Promise<boolean> {
    const owners = await Promise.all(
      (await attachmentsOfFile(scope, key)).map((owner) => loadAttachment(scope, owner)),
    );
    return key === file || owners.some((owner) => owner?.file !== file) || isFileDeleted(scope, key);
  }
  const extension = splitKey(file).extension.replace(/^\.hei[cf]$/i, '.jpg');
  for (let candidate = stem; ; candidate += `-${id}`) {
    const named = sizeFiles({ stem: candidate, extension }, variants);
    if (!(await Promise.all(named.files.map(({ key }) => isAnothers(key)))).includes(true)) return named;
  }
}

/** Whether the metadata lists each of the site's sizes that the image is large enough for, and its file is stored. */
export async function hasAllSizes({ site, services }: Scope, attachment: Attachment): Promise<boolean> {
  if (attachment.metadata.width === 0) return false;
  const checks = Object.entries(sizeRules(site)).map(async ([name, rule]) => {
    const wanted = resizedDimensions(attachment.metadata, rule);
    const size = findSize(attachment, name);
    if (!wanted) return true;
    if (!size || !nearlyEqual(size, wanted)) return false;
    return Boolean(await services.storage.stat(siblingKey(attachment.file, size.file)));
  });
  return (await Promise.all(checks)).every(Boolean);
}
