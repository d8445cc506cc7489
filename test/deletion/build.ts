import sharp from 'sharp';
import { serialize } from '../../src/formats/php.js';
import { setMeta } from '../../src/store/meta.js';
import { posts } from '../../src/store/posts.js';
import { write } from '../../src/store/write.js';

export const date = '2024-05-01 10:00:00';

export const OUTCOME = /* GraphQL */ `
  fragment DeletionOutcome on DeleteContentPayload {
    trashedContent {
      databaseId
    }
    deletedContent {
      databaseId
    }
    deletedMedia {
      databaseId
      files
      bytes
    }
    keptMedia {
      databaseId
      reason
      explanation
      usedBy {
        hiddenCount
        uses {
          holderId
          field
          kind
          certainty
        }
      }
    }
    bytesFreed
    warnings
  }
`;
const DELETE = /* GraphQL */ `
  mutation DeleteSome($input: DeleteContentInput!) {
    deleteContent(input: $input) {
      ...DeletionOutcome
    }
  }
  ${OUTCOME}
`;
const RESTORE = /* GraphQL */ `
  mutation RestoreSome($input: RestoreContentInput!) {
    restoreContent(input: $input) {
      nodes {
        databaseId
        status
        slug
      }
    }
  }
`;

export const idsIn = (list) => list.map((item) => item.databaseId);
export const codeOf = (reply) => reply.errors?.[0].extensions.code;

/** Makes content on a site, and deletes it through the API. */
export function builderFor(site) {
  let made = 0;
  const inWrite = (work) => write(site.system(), work);
  const post = (fields = {}, meta = {}) =>
    inWrite(async (tx) => {
      const row = { type: 'post', status: 'publish', title: 'Made', authorId: 1, date, dateGmt: date, modified: date };
      const { id } = await posts.insert(tx, { ...row, slug: `made-${++made}`, ...fields });
      await setMeta(
        tx,
        'post',
        id,
        Object.fromEntries(Object.entries(meta).map(([key, value]) => [key, String(value)])),
      );
      return id;
    });

  async function image(fields = {}, meta = {}, name = `made${++made}`) {
    const bytes = await sharp({ create: { width: 8, height: 8, channels: 3, background: 'teal' } })
      .png()
      .toBuffer();
    const files = [`2025/01/${name}-4x4.png`, `2025/01/${name}.png`];
    for (const file of files) await site.app.services.storage.put(file, bytes);
    const metadata = {
      file: files[1],
      width: 8,
      height: 8,
      sizes: { thumbnail: { file: `${name}-4x4.png`, width: 4, height: 4 } },
    };
    const id = await post(
      { type: 'attachment', status: 'inherit', mimeType: 'image/png', ...fields },
      { _wp_attached_file: files[1], _wp_attachment_metadata: serialize(metadata), ...meta },
    );
    const url = `/wp-content/uploads/${files[1]}`;
    return { id, name, files, url, bytes: bytes.length * 2, tag: `<img src="${url}">` };
  }

  const tryDelete = (ids, input = {}, login = 'admin') =>
    site.graphql(DELETE, { input: { ids, forceDelete: true, ...input } }, login);
  return {
    inWrite,
    post,
    image,
    tryDelete,
    remove: async (ids, input = {}, login = 'admin') =>
      (await site.data(DELETE, { input: { ids, forceDelete: true, ...input } }, login)).deleteContent,
    restore: (ids, input = {}, login = 'admin') => site.graphql(RESTORE, { input: { ids, ...input } }, login),
    row: (id) => posts.load(site.system(), id),
    meta: async (id) =>
      Object.fromEntries(
        (await site.sql`select key, value from post_meta where owner_id = ${id}`).map(({ key, value }) => [key, value]),
      ),
    stored: async ({ files }) =>
      (await Promise.all(files.map((file) => site.app.services.storage.stat(file)))).filter(Boolean).length,
    status: async ({ url }) => (await site.fetch(url, { method: 'HEAD' })).status,
  };
}
