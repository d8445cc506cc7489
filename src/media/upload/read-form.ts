import { once, setMaxListeners } from 'node:events';
import { Busboy, type BusboyInstance } from '@fastify/busboy';
import { badInput, messageOf, PressgateError } from '../../errors.js';
import { discardFile, maxUploadBytes, receiveFile, tooLarge, type LocalFile } from './receive-file.js';
import { refusal } from '../../site/viewer.js';
import type { Scope } from '../../store/scope.js';

export interface Form {
  readonly fields: ReadonlyMap<string, string>;
  /** The fields in their order, with those that repeat a name. */
  readonly entries: readonly (readonly [name: string, value: string])[];
  readonly files: ReadonlyMap<string, LocalFile>;
}

const MOST_PARTS = 100;
/** For the fields and the parts' headers, beside the files. */
const TEXT_BYTES = 2 ** 20;

const longestBody = ({ config, viewer }: Scope): number =>
  TEXT_BYTES + (viewer.can('upload_files') ? maxUploadBytes(config) : 0);

const tooLong = ({ config, viewer }: Scope): PressgateError =>
  viewer.can('upload_files') ? tooLarge(config) : refusal(viewer, 'upload files');

/** Reads a multipart form, with its files going to the disk. The caller discards them; after a refusal there are none. */
export async function readForm(scope: Scope, request: Request): Promise<Form> {
  if (Number(request.headers.get('content-length')) > longestBody(scope)) throw tooLong(scope);
  if (!request.body) throw badInput('The form has no body.');
  const parser = createParser(request.headers.get('content-type') ?? '');
  const entries: [string, string][] = [];
  const receiving: Promise<readonly [string, LocalFile]>[] = [];

  const stop = new AbortController();
  setMaxListeners(2 * MOST_PARTS, stop.signal);
  const refuse = (error: unknown): void => stop.abort(error);
  const refused = new Promise<never>((_, reject) => (stop.signal.onabort = () => reject(stop.signal.reason as Error)));
  const tooMany = (): void =>
    refuse(new PressgateError('LIMIT_EXCEEDED', `A form may have at most ${MOST_PARTS} files and fields.`));
  parser.on('partsLimit', tooMany).on('error', (error) => refuse(malformed(error)));
  parser.on('field', (name, value, _nameCut, isCut) => {
    entries.push([name, value]);
    const bytes = entries.reduce((sum, [, text]) => sum + text.length, 0);
    if (isCut || bytes > TEXT_BYTES)
      refuse(new PressgateError('LIMIT_EXCEEDED', "The form's fields are over the limit of 1 MB."));
  });
  parser.on('file', (name, stream, fileName) => {
    stream.on('error', (error) => refuse(malformed(error)));
    if (stop.signal.aborted) return;
    stop.signal.addEventListener('abort', () => stream.destroy());
    const file = receiveFile(scope, fileName ?? '', stream.iterator({ destroyOnReturn: false })).then(
      (received) => [name, received] as const,
    );
    file.catch(refuse);
    receiving.push(file);
  });

  try {
    const parsed = once(parser, 'finish').then(() => Promise.all(receiving));
    feed(scope, request.body, parser, stop).catch((error: unknown) => refuse(malformed(error)));
    const files = await Promise.race([refused, parsed]);
    if (new Map(files).size < files.length) throw badInput('Two files of the form have the same field name.');
    return { fields: new Map(entries), entries, files: new Map(files) };
  } catch (error) {
    refuse(error);
    for (const result of await Promise.allSettled(receiving)) {
      if (result.status === 'fulfilled') await discardFile(result.value[1]);
    }
    throw stop.signal.reason;
  }
}

function createParser(contentType: string): BusboyInstance {
  try {
    return new Busboy({
      headers: { 'content-type': contentType },
      limits: { parts: MOST_PARTS, fieldSize: TEXT_BYTES },
    });
  } catch (error) {
    throw malformed(error);
  }
}

const malformed = (error: unknown): PressgateError =>
  badInput(`The form is truncated or malformed (${messageOf(error)}). Send it again.`);

/**
 * After a refusal the rest of the body is read for a while and dropped. Hanging up at once would cost a client that is
 * still sending the answer that tells it why.
 */
async function feed(scope: Scope, body: ReadableStream, parser: BusboyInstance, stop: AbortController): Promise<void> {
  const { signal } = stop;
  let bytes = 0;
  for await (const chunk of body as unknown as AsyncIterable<Uint8Array>) {
    bytes += chunk.length;
    if (bytes > longestBody(scope)) stop.abort(tooLong(scope));
    if (bytes > 4 * longestBody(scope)) return;
    if (!signal.aborted && !parser.write(chunk)) await once(parser, 'drain', { signal }).catch(() => undefined);
  }
  if (!signal.aborted) parser.end();
}
