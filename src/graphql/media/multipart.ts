import type { GraphQLParams, Plugin } from 'graphql-yoga';
import { badInput, ERROR_STATUS, PressgateError } from '../../errors.js';
import { readForm, type Form } from '../../media/upload/read-form.js';
import { discardFile, type LocalFile } from '../../media/upload/receive-file.js';
import type { Services } from '../../store/scope.js';
import type { Context } from '../builder.js';
import { SentFile } from './file-scalar.js';

/** Takes files by the GraphQL multipart convention. Yoga's own parser would hold them in memory. */
export function multipartUploads({ log }: Services): Plugin<Context, Context> {
  const received = new WeakMap<object, readonly LocalFile[]>();
  async function discardAll(files: readonly LocalFile[]): Promise<void> {
    await Promise.all(files.map(discardFile)).catch((err: unknown) =>
      log.warn({ err }, 'A received file is left for the sweep'),
    );
  }
  return {
    onRequestParse({ request, serverContext, setRequestParser }) {
      if (request.method !== 'POST' || !/^multipart\/form-data/i.test(request.headers.get('content-type') ?? ''))
        return;
      setRequestParser(async () => {
        try {
          const form = await readForm(serverContext, request);
          received.set(request, [...form.files.values()]);
          return operationOf(form);
        } catch (error) {
          throw withHttpStatus(error);
        }
      });
    },
    onResponse({ request }) {
      const files = received.get(request);
      return files && discardAll(files);
    },
  };
}

/** No operation has run, so the answer is no success. Yoga takes the status from `http`. */
function withHttpStatus(error: unknown): unknown {
  if (!(error instanceof PressgateError)) return error;
  const { status = ERROR_STATUS[error.code], ...details } = error.details;
  return new PressgateError(error.code, error.message, { ...details, http: { status } });
}

function operationOf({ fields, files }: Form): GraphQLParams {
  const operation = jsonField('operations', fields.get('operations'));
  for (const [part, paths] of Object.entries(jsonField('map', fields.get('map') ?? '{}'))) {
    const file = files.get(part);
    if (!file) throw badInput(`The form's "map" names the file "${part}", but the form has no such file.`);
    for (const path of [paths].flat()) place(operation, String(path), new SentFile(file));
  }
  return operation;
}

function jsonField(name: string, text = ''): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text);
    if (isContainer(value)) return value;
  } catch {
    // Refused below, as any other value that is no object.
  }
  throw badInput(`The form needs a field "${name}" that holds a JSON object.`);
}

const isContainer = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

function place(operation: Record<string, unknown>, path: string, file: SentFile): void {
  const keys = path.split('.');
  const last = keys.pop() ?? '';
  const holder = keys.reduce<unknown>(
    (value, key) => (isContainer(value) && Object.hasOwn(value, key) ? value[key] : undefined),
    operation,
  );
  const hasRoom =
    isContainer(holder) &&
    (Object.hasOwn(holder, last) ? holder[last] === null : !Array.isArray(holder) && !(last in holder));
  if (!keys.includes('variables') || !hasRoom) {
    throw badInput(`The form's "map" puts a file at "${path}", but "operations" has no null variable there.`);
  }
  holder[last] = file;
}
