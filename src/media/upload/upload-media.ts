import fs from 'node:fs/promises';
import { createPost } from '../../content/write/save-post.js';
import type { Post } from '../../db/rows.js';
import { badInput } from '../../errors.js';
import { plainLine } from '../../formats/filter-html.js';
import { encodeStored } from '../../formats/php.js';
import { baseName, uploadUrl } from '../../images/urls.js';
import { toTimestamp } from '../../site/time.js';
import { requireCapability } from '../../site/viewer.js';
import { setMeta } from '../../store/meta.js';
import { posts } from '../../store/posts.js';
import type { Scope } from '../../store/scope.js';
import { ALT_KEY, FILE_KEY, METADATA_KEY } from '../attachment.js';
import { writeWithFiles, type NamesLike } from '../file-claims.js';
import { savePreviews } from '../previews.js';
import type { KeyParts } from '../size-files.js';
import { splitDetails, type MediaInput } from '../update-media.js';
import { detectType, type FileType } from './detect-type.js';
import { clashes, cleanFileName, stemsFor, withoutExtension } from './file-name.js';
import { layOut, prepareImage, type Layout, type PreparedImage } from './prepare-upload.js';
import { maxUploadBytes, tooLarge, type LocalFile } from './receive-file.js';
import { refuseTruncated } from './refuse-truncated.js';

/** Makes an attachment of a file on this machine, as the viewer. The file itself is copied, and left where it is. */
export async function uploadMedia(scope: Scope, given: LocalFile, input: MediaInput = {}): Promise<Post> {
  const { config, hooks } = scope;
  requireCapability(scope.viewer, 'upload_files', 'upload files');
  const { name, path } = given;
  const file = await hooks.applyFilters(scope, 'wp_handle_upload_prefilter', { name, path });
  const { size } = await fs.stat(file.path);
  if (size === 0)
    throw badInput(`"${file.name}" is empty. Check the file, and send it again.`, { reason: 'upload_no_data' });
  if (size > maxUploadBytes(config)) throw tooLarge(config);

  const type = await detectType(file);
  const isImage = type.mimeType.startsWith('image/');
  if (!isImage) await refuseTruncated(file);
  const image = isImage ? await prepareImage(scope, file.path) : undefined;
  const { post: details, alt } = splitDetails({ ...describe(file, image), ...definedOf(input) });
  const wanted = await wantedName(scope, file.name, type, input.parentId);

  return writeWithFiles(
    scope,
    (namesLike) => firstFree(scope, wanted, namesLike, (free) => layOut(free, { path: file.path, size }, image)),
    async (tx, { files, attachedFile, metadata }) => {
      const post = await createPost(tx, 'attachment', details, {
        mimeType: image?.variants.mimeType ?? type.mimeType,
        guid: uploadUrl(config.publicUrl, files[0]?.key ?? attachedFile),
        ownMeta: { [FILE_KEY]: attachedFile, [ALT_KEY]: alt || undefined },
      });
      const stored = await hooks.applyFilters(tx, 'wp_generate_attachment_metadata', metadata, post.id, 'create');
      await setMeta(tx, 'post', post.id, { [METADATA_KEY]: encodeStored(stored) });
      if (image) await savePreviews(tx.sql, [{ attachmentId: post.id, file: attachedFile, ...image.variants.preview }]);
      await hooks.doAction(tx, 'add_attachment', post);
      return post;
    },
  );
}

const definedOf = (input: MediaInput): MediaInput =>
  Object.fromEntries(Object.entries(input).filter(([, value]) => value !== undefined));

/** What the file suggests. Cameras put a bare number in the title, which says less than the name does. */
function describe({ name }: LocalFile, image: PreparedImage | undefined): MediaInput {
  const { title = '', caption, alt } = image?.imageMeta ?? {};
  const fromName = plainLine(withoutExtension(baseName(name)).replace(/[\p{Cc}\p{Cs}]/gu, ' '));
  return { title: /^[\d\s]*$/.test(title) ? fromName : title, caption, altText: alt };
}

async function wantedName(scope: Scope, given: string, type: FileType, parentId = 0): Promise<KeyParts> {
  const { site, hooks } = scope;
  let name = cleanFileName(given, type, site.option('WPLANG'));
  if (hooks.has('sanitize_file_name')) {
    name = cleanFileName(
      await hooks.applyFilters(scope, 'sanitize_file_name', name.stem + name.extension, given),
      type,
    );
  }
  if (!Number(site.option('uploads_use_yearmonth_folders'))) return name;
  // As in WordPress, a post's files go in the month of the post, and a page's in the present one.
  const parent = parentId ? await posts.load(scope, parentId) : undefined;
  const date = parent && parent.type !== 'page' ? parent.date : toTimestamp(new Date(), site.zone);
  return { ...name, stem: `${date.slice(0, 4)}/${date.slice(5, 7)}/${name.stem}` };
}

async function firstFree(
  { services: { storage } }: Scope,
  { stem, extension }: KeyParts,
  namesLike: NamesLike,
  layoutOf: (name: KeyParts) => Layout,
): Promise<Layout> {
  for (const stems = stemsFor(stem); ;) {
    const name = { stem: stems.next().value, extension };
    const layout = layoutOf(name);
    const taken = await namesLike(name.stem + extension);
    const converted = { ...name, extension: layout.attachedFile.slice(layout.attachedFile.lastIndexOf('.')) };
    if (taken.some((key) => clashes(key, name) || clashes(key, converted))) continue;
    // The storage may also hold files that no attachment owns.
    if (!(await Promise.all(layout.files.map(({ key }) => storage.stat(key)))).some(Boolean)) return layout;
  }
}
