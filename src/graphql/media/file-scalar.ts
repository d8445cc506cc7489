import { GraphQLError, GraphQLScalarType } from 'graphql';
import type { LocalFile } from '../../media/upload/receive-file.js';

/** Only the multipart parser makes one, so JSON can never pass a path on this machine off as an upload. */
export class SentFile {
  readonly #file: LocalFile;

  constructor(file: LocalFile) {
    this.#file = file;
  }

  get file(): LocalFile {
    return this.#file;
  }
}

export function fileOf(value: unknown): LocalFile {
  if (value instanceof SentFile) return value.file;
  throw new GraphQLError('A File is sent as a part of a multipart form, with the fields "operations" and "map".', {
    extensions: { code: 'BAD_USER_INPUT' },
  });
}

export const createFileScalar = (): GraphQLScalarType =>
  new GraphQLScalarType({
    name: 'File',
    description: 'A file, sent by the GraphQL multipart request convention.',
    parseValue: (value) => new SentFile(fileOf(value)),
  });
