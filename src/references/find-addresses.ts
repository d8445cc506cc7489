import { allMatches } from '../formats/matches.js';

const EXTENSIONS =
  'jpe?g|jpe|jfif|png|gif|webp|avif|svgz?|hei[cf]|bmp|tiff?|ico|pdf|mp[34]|m4[av]|mov|webm|og[gv]|wav|flac|zip|docx?|xlsx?|pptx?|vtt|woff2?|ttf|otf';
const MEDIA_FILE = new RegExp(`(?:\\.(?:${EXTENSIONS})){1,2}(?![a-z0-9])`, 'gi');
const ANY_UPLOAD = /(?:\d{4}\/\d\d|uploads)\/[^\s\0/"'<>?#&,;|()[\]\\]{1,200}\.[a-z0-9]{1,8}(?![\w/-])/gi;
const ENDS_AS_MEDIA = new RegExp(`\\.(?:${EXTENSIONS})(?![a-z0-9])`, 'i');
const UPLOAD_FOLDER = /(?:\d{4}\/\d\d|uploads(?:\/[\w-]{1,30}){0,3})\/$/;
const CODE_FOLDER = /(?:^|\/)(?:wp-content\/(?:themes|plugins|mu-plugins)|wp-includes|wp-admin)\//;
const DELIMITERS = new Set(' \t\r\n\0"\'<>()[]{},;|\\=?#&*^`:“”‘’″\u00a0');
const MAX_PATH = 300;

/** The paths of the files that decoded text names, each with its host if it has one, and no scheme or query. */
export function findAddresses(text: string): string[] {
  if (!/\.[a-z\d]/i.test(text)) return [];
  const paths: string[] = [];
  let floor = 0;
  for (const { index, 0: extension } of allMatches(MEDIA_FILE, text)) {
    const end = index + extension.length;
    paths.push(...pathsEndingAt(text, index, floor).map((start) => text.slice(start, end)));
    floor = end;
  }
  for (const { index, 0: tail } of allMatches(ANY_UPLOAD, text)) {
    if (!ENDS_AS_MEDIA.test(tail)) paths.push(text.slice(runStart(text, index), index + tail.length));
  }
  return paths
    .filter((path) => !CODE_FOLDER.test(path) || path.includes('/uploads/'))
    .map((path) => Buffer.from(path.slice(-MAX_PATH)).toString());
}

/** Where the path may start. A name that came by FTP can hold spaces and brackets, which otherwise end a path. */
function pathsEndingAt(text: string, dot: number, floor: number): number[] {
  const start = runStart(text, dot);
  if (text.slice(start, dot).includes('/')) return [start];
  const from = Math.max(floor, dot - 200);
  const nameAt = from + text.slice(from, dot).lastIndexOf('/') + 1;
  const bare = start < dot ? [start] : [];
  if (/["<>?=\p{Cc}]/u.test(text.slice(nameAt, dot))) return bare;
  if (UPLOAD_FOLDER.test(text.slice(Math.max(0, nameAt - 100), nameAt))) return [runStart(text, nameAt)];
  return nameAt === 0 && start > 0 ? [0, ...bare] : bare;
}

function runStart(text: string, end: number): number {
  let start = end;
  while (start > 0 && end - start < MAX_PATH && !DELIMITERS.has(text.charAt(start - 1))) start--;
  return start;
}

/** A name beside its own address, as a link's text or a builder's `filename`, says nothing about its namesakes. */
export function dropRepeatedNames(paths: Set<string>): void {
  for (const path of paths) if (path.includes('/')) paths.delete(path.slice(path.lastIndexOf('/') + 1));
}
