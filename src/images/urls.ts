export const UPLOADS_PATH = '/wp-content/uploads/';

/** Other characters stay as they are, as in WordPress's addresses. */
export const escapePath = (path: string): string =>
  /[%#?]/.test(path) ? path.replace(/[%#?]/g, encodeURIComponent) : path;

export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** With its trailing slash, or empty at the top. */
export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

/** The key of a file in the same folder as another. */
export const siblingKey = (key: string, name: string): string => folderOf(key) + name;

export const uploadUrl = (publicUrl: string, key: string): string => publicUrl + UPLOADS_PATH + escapePath(key);

export const siblingUrl = (url: string, name: string): string => folderOf(url) + escapePath(name);

/** The storage key of a stored path. Old sites hold the absolute path on their server. */
export function keyOfStoredPath(path: string): string {
  const at = path.lastIndexOf(UPLOADS_PATH.slice(1));
  return at < 0 ? path : path.slice(at + UPLOADS_PATH.length - 1);
}

/** The storage key in the address of an upload, on whatever host. */
export function keyOfUrl(url: string): string | undefined {
  const path = url.replace(/[?#].*/s, '');
  const at = path.indexOf(UPLOADS_PATH);
  if (at < 0) return undefined;
  const key = path.slice(at + UPLOADS_PATH.length);
  try {
    return key.includes('%') ? decodeURIComponent(key) : key;
  } catch {
    return key;
  }
}
