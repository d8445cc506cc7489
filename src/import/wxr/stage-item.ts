import { lookup } from 'mime-types';
import type { WxrRecord } from '../../formats/wxr/vocabulary.js';
import { readDate } from '../read-date.js';
import type { Run } from '../source.js';
import type { Origin } from '../staging.js';
import type { Directory } from './directory.js';
import { idOf, metaOf, wholeNumber, word } from './fields.js';
import { mentionAuthor } from './stage-authors.js';
import { mentionTerms } from './stage-terms.js';

/** Where WordPress differs from the registry. */
const MIME_TYPES: Readonly<Record<string, string>> = {
  m4a: 'audio/mpeg',
  m4v: 'video/mp4',
  mp4: 'video/mp4',
  wav: 'audio/wav',
  flac: 'audio/flac',
  avi: 'video/avi',
  ico: 'image/x-icon',
  rar: 'application/rar',
};

export interface Directories {
  readonly authors: Directory;
  readonly terms: Directory;
}

/**
 * Stages an item with its meta, terms and comments. All of its rows carry its `ordinal` in their `site` column, since
 * its ID may turn out to be missing or to be another's too.
 */
export function stageItem(run: Run, { authors, terms }: Directories, item: WxrRecord, ordinal: number): void {
  const { staging } = run;
  const { fields } = item;
  const origin = { site: ordinal, line: item.line };
  const id = idOf(item, 'wp:post_id');
  const type = word(item, 'wp:post_type') || 'post';
  const meta = metaOf(item, 'wp:postmeta');
  const url = type === 'attachment' ? word(item, 'wp:attachment_url') || word(item, 'guid') : '';
  let file = meta.find(({ key }) => key === '_wp_attached_file')?.value ?? '';
  if (url && !file && !('pressgate:mime_type' in fields) && (file = fileOf(url)))
    meta.push({ key: '_wp_attached_file', value: file });
  const date = word(item, 'wp:post_date');
  const dateGmt = word(item, 'wp:post_date_gmt');
  const hasModified = readDate(word(item, 'wp:post_modified')) !== null;

  const post = {
    id,
    type,
    author_id: mentionAuthor(authors, item),
    date,
    date_gmt: readDate(date) || readDate(dateGmt) ? dateGmt : publishedAt(item),
    modified: hasModified ? word(item, 'wp:post_modified') : readDate(date),
    modified_gmt: hasModified ? word(item, 'wp:post_modified_gmt') : readDate(dateGmt),
    title: fields.title,
    content: fields['content:encoded'],
    excerpt: fields['excerpt:encoded'],
    // An item that does not say it was published is not made public on a guess.
    status: word(item, 'wp:status') || (type === 'attachment' ? 'inherit' : 'draft'),
    comment_status: fields['wp:comment_status']?.trim(),
    ping_status: fields['wp:ping_status']?.trim(),
    password: fields['wp:post_password'],
    slug: word(item, 'wp:post_name'),
    parent_id: idOf(item, 'wp:post_parent'),
    menu_order: wholeNumber(item, 'wp:menu_order'),
    guid: word(item, 'guid'),
    mime_type: fields['pressgate:mime_type'] ?? (type === 'attachment' ? mimeTypeOf(file || url) : ''),
    to_ping: fields['pressgate:to_ping'],
    pinged: fields['pressgate:pinged'],
    content_filtered: fields['pressgate:content_filtered'],
  };
  staging.addRecord('posts', post, origin);
  for (const { key, value } of meta) staging.add('post_meta', [null, id, key, value], origin);
  for (const handle of mentionTerms(terms, item)) staging.add('term_links', [id, handle, 0], origin);
  const isSticky = word(item, 'wp:is_sticky') === '1';
  if (url || isSticky) staging.addItem(ordinal, url, isSticky);
  stageComments(run, item, id, origin);
}

function stageComments({ staging }: Run, item: WxrRecord, postId: number, { site }: Origin): void {
  const seen = new Set([0]);
  for (const comment of item.children.filter(({ name }) => name === 'wp:comment')) {
    const { fields, line } = comment;
    const stated = idOf(comment, 'wp:comment_id');
    const id = seen.has(stated) ? -seen.size : stated;
    seen.add(id);
    const row = {
      id,
      post_id: postId,
      author_name: fields['wp:comment_author'],
      author_email: word(comment, 'wp:comment_author_email'),
      author_url: word(comment, 'wp:comment_author_url'),
      author_ip: word(comment, 'wp:comment_author_IP'),
      date: word(comment, 'wp:comment_date'),
      date_gmt: word(comment, 'wp:comment_date_gmt'),
      content: fields['wp:comment_content'],
      approved: word(comment, 'wp:comment_approved') || '0',
      type: word(comment, 'wp:comment_type') || 'comment',
      parent_id: idOf(comment, 'wp:comment_parent'),
      user_id: idOf(comment, 'wp:comment_user_id'),
      karma: fields['pressgate:karma'],
      agent: fields['pressgate:agent'],
    };
    staging.addRecord('comments', row, { site, line });
    for (const { key, value } of metaOf(comment, 'wp:commentmeta'))
      staging.add('comment_meta', [null, id, key, value], { site, line });
  }
}

function publishedAt(item: WxrRecord): string | null {
  const instant = new Date(word(item, 'pubDate'));
  // WordPress prints a zero date as "30 Nov -0001".
  return instant.getTime() > 0 && !word(item, 'pubDate').includes('-0001') ? readDate(instant.toISOString()) : null;
}

/** The path under the uploads folder that an attachment's address stands for. */
function fileOf(url: string): string {
  const path = URL.parse(url)?.pathname ?? '';
  const file =
    /\/(?:uploads(?:\/sites\/\d+)?|files)\/(.+)/.exec(path)?.[1] ??
    /(?:\d{4}\/\d\d\/)?[^/]+\.\w+$/.exec(path)?.[0] ??
    '';
  try {
    return decodeURIComponent(file);
  } catch {
    return file;
  }
}

function mimeTypeOf(file: string): string {
  const extension = /\.([a-z\d]+)(?:[?#].*)?$/i.exec(file)?.[1]?.toLowerCase() ?? '';
  return (Object.hasOwn(MIME_TYPES, extension) ? MIME_TYPES[extension] : lookup(extension)) || '';
}
