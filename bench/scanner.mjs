#!/usr/bin/env node
// Shows that scan time grows with the input and no faster: each shape is scanned at 1 MB, the size of a large
// page-builder layout, and at ten times that. Usage: npm run build && node bench/scanner.mjs [bytes]
import { serialize } from '../dist/formats/php.js';
import { scanValue } from '../dist/references/scan-value.js';

const size = Number(process.argv[2] ?? 1_000_000);
const widget = (n) => ({
  id: n.toString(16),
  settings: {
    image: { id: 1000 + n, url: `https://harbor.example/wp-content/uploads/2024/05/pier-${n}.jpg` },
    padding: { unit: 'px', top: '20', bottom: '20' },
    editor: `<p class="lead">Tide ${n} &amp; the <a href="/tides/${n}/?a=1%2C2">long way</a> round the harbor.</p>`,
  },
});
const widgets = (bytes) => Array.from({ length: Math.ceil(bytes / 280) }, (_, n) => widget(n));
const repeat = (text) => (bytes) => text.repeat(Math.ceil(bytes / text.length));

const SHAPES = {
  'JSON layout': (bytes) => JSON.stringify(widgets(bytes)),
  'serialized layout': (bytes) => serialize(widgets(bytes)),
  'serialized, wrong lengths': (bytes) => serialize(widgets(bytes)).replaceAll('harbor.example', 'h.example'),
  'base64 of a layout': (bytes) => Buffer.from(JSON.stringify(widgets(bytes * 0.75))).toString('base64'),
  'percent-encoded layout': (bytes) => encodeURIComponent(JSON.stringify(widgets(bytes * 0.6))),
  blocks: repeat('<!-- wp:image {"id":12} --><figure><img src="/uploads/2024/05/a.jpg" class="wp-image-12"></figure>'),
  'open brackets': repeat('[{"a":'),
  'open quotes': repeat('a="b=\'{"'),
  'unclosed shortcodes': repeat('[gallery '),
  'false string lengths': repeat('s:99999999:"a";'),
  'file extensions': repeat('a.png'),
  'one word': repeat('Aa1'),
  digits: repeat('1,'),
  'names and numbers': repeat('a=1,'),
  backslashes: repeat('\\'),
  'nested entities': (bytes) => `&${repeat('amp;')(bytes)}`,
  spaces: (bytes) => `{"a":${repeat(' ')(bytes)}x`,
};

/** Processor time, which other work on the machine disturbs less than the clock. */
function milliseconds(text) {
  const started = process.cpuUsage();
  scanValue(text, { name: 'layout' });
  const { user, system } = process.cpuUsage(started);
  return (user + system) / 1000;
}

const rows = Object.entries(SHAPES).map(([shape, make]) => {
  const [small, large] = [make(size), make(size * 10)];
  milliseconds(small);
  const [once, tenfold] = [milliseconds(small), milliseconds(large)];
  return {
    shape,
    'ms at 1x': Math.round(once),
    'ms at 10x': Math.round(tenfold),
    ratio: Number((tenfold / once).toFixed(1)),
  };
});
console.table(rows);
