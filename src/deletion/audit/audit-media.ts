import type { Post } from '../../db/rows.js';
import { requireCapability } from '../../site/viewer.js';
import type { StoredFile } from '../../storage/storage.js';
import type { Scope } from '../../store/scope.js';
import { measureMedia } from '../measure-media.js';
import { filesOf } from '../uses/written-paths.js';
import { brokenReferences } from './broken-references.js';
import type { Finding, Problem } from './finding.js';
import { unusedMedia } from './unused-media.js';

export interface AuditOptions {
  readonly problems?: readonly Problem[] | undefined;
  readonly ignoreAttached?: boolean | undefined;
}

const BATCH = 500;

/** Everything that is amiss in the media library, one kind of problem after another. It changes nothing. */
export async function* auditMedia(
  scope: Scope,
  { problems, ignoreAttached }: AuditOptions = {},
): AsyncGenerator<Finding> {
  requireCapability(scope.viewer, 'manage_options', 'audit the media library');
  const wants = (problem: Problem): boolean => problems?.includes(problem) ?? true;
  if (wants('UNUSED')) yield* unused(scope, ignoreAttached);
  if (wants('ORPHAN_FILE')) yield* orphanFiles(scope);
  if (wants('MISSING_FILE')) yield* missingFiles(scope);
  if (wants('BROKEN_REFERENCE')) yield* brokenReferences(scope);
}

async function* unused(scope: Scope, ignoreAttached: boolean | undefined): AsyncGenerator<Finding> {
  for await (const batch of unusedMedia(scope, { ignoreAttached })) {
    for (const { attachment, files, bytes } of await measureMedia(scope, batch)) {
      const [path = null] = files.toSorted((a, b) => a.length - b.length);
      yield { problem: 'UNUSED', mediaItemId: attachment.id, path, bytes, detail: attachment.title };
    }
  }
}

async function* orphanFiles(scope: Scope): AsyncGenerator<Finding> {
  async function* among(files: readonly StoredFile[]): AsyncGenerator<Finding> {
    const keys = files.map(({ key }) => key);
    const owned = await scope.sql<{ path: string }[]>`
      select path from attachment_files where path = any(${keys}::text[])
      union select path from deleted_files where path = any(${keys}::text[])`;
    const known = new Set(owned.map(({ path }) => path));
    for (const { key, size } of files) {
      if (!known.has(key)) yield { problem: 'ORPHAN_FILE', mediaItemId: null, path: key, bytes: size, detail: '' };
    }
  }
  const waiting: StoredFile[] = [];
  for await (const file of scope.services.storage.list()) {
    // Dot folders hold our own renditions, and dotfiles the web server's settings.
    if (!/(?:^|\/)\./.test(file.key)) waiting.push(file);
    if (waiting.length === BATCH) yield* among(waiting.splice(0));
  }
  yield* among(waiting);
}

async function* missingFiles(scope: Scope): AsyncGenerator<Finding> {
  for (let after: number | undefined = 0; after !== undefined;) {
    const batch: Pick<Post, 'id' | 'title'>[] = await scope.sql<Post[]>`
      select id, title from posts where type = 'attachment' and id > ${after} order by id limit ${BATCH}`;
    const files = await filesOf(
      scope,
      batch.map(({ id }) => id),
    );
    for (const [index, { id, title }] of batch.entries()) {
      const own = files[index] ?? [];
      const stored = await Promise.all(own.map((key) => scope.services.storage.stat(key)));
      for (const path of own.length === 0 ? [null] : own.filter((_, at) => !stored[at])) {
        yield { problem: 'MISSING_FILE', mediaItemId: id, path, bytes: 0, detail: title };
      }
    }
    after = batch.at(-1)?.id;
  }
}
