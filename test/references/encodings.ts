import { gzipSync } from 'node:zlib';
import { serialize } from '../../src/formats/php.js';

const entities = (text) => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
const named = (text) => text.replace(/&/g, '&amp;').replace(/"/g, '&quot;').replace(/</g, '&lt;').replace(/>/g, '&gt;');
const base64 = (text) => Buffer.from(text).toString('base64');
const blockJson = (value) =>
  JSON.stringify(value).replace(/\\\\|\\"|--|[<>&]/g, (mark) =>
    mark === '\\\\' ? mark : [...mark.replace('\\', '')].map((c) => `\\u00${c.charCodeAt(0).toString(16)}`).join(''),
  );

/** The ways in which WordPress and its plugins put one text inside another. */
export const ENCODINGS = {
  php: (text) => serialize({ títle: '港 😀', width: 150, body: text }),
  phpList: (text) => serialize(['first', text]),
  phpObject: (text) => `O:8:"stdClass":1:{s:4:"data";${serialize(text)}}`,
  phpString: (text) => serialize(text),
  json: (text) => JSON.stringify({ height: 300, items: [{ body: text }] }),
  phpJson: (text) =>
    JSON.stringify([text]).replace(/\/|[^ -~]/g, (c) =>
      c === '/' ? '\\/' : `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`,
    ),
  jsonString: (text) => JSON.stringify(text),
  block: (text) => `<p>It's "so".</p><!-- wp:acme/thing ${blockJson({ payload: text })} /-->`,
  attribute: (text) => `<div class="a" data-settings="${named(text)}">x</div>`,
  singleQuoted: (text) => `<x-widget config='${entities(text)}'></x-widget>`,
  shortcode: (text) => `[row][acme data="${encodeURIComponent(text)}" /][/row]`,
  shortcodeBody: (text) => `[raw]${base64(encodeURIComponent(text))}[/raw]`,
  script: (text) => `<script>var settings = {speed: 300, html: ${JSON.stringify(text)}};</script>`,
  entities: named,
  numericEntities: entities,
  percent: encodeURIComponent,
  form: (text) => new URLSearchParams({ a: 'b c', value: text }).toString(),
  slashes: (text) => text.replace(/[\\"']/g, '\\$&'),
  base64,
  base64url: (text) => Buffer.from(text).toString('base64url'),
  prefixedBase64: (text) => `@ET-DC@${base64(text)}@`,
  gzip: (text) => gzipSync(text).toString('base64'),
};
