// How long the pure rendering steps take on an ordinary post, and how that grows on hostile input: node bench/render.mjs
// A step that is linear takes about 8 times as long on 8 times the text, and a quadratic one 64 times.
import { parseBlocks } from '../dist/formats/blocks.js';
import { parseShortcodes } from '../dist/formats/shortcodes.js';
import { balanceTags, linkAddresses } from '../dist/render/comment-markup.js';
import { findEmbeds } from '../dist/render/embeds.js';
import { openingOf, proseOf, trimWords } from '../dist/render/excerpt.js';
import { stripShortcodes } from '../dist/render/expand-shortcodes.js';
import { completeImages } from '../dist/render/image-tags.js';
import { firstPageOf } from '../dist/render/pages.js';
import { addParagraphs } from '../dist/render/paragraphs.js';
import { savedHtml } from '../dist/render/saved-blocks.js';
import { convertSmilies } from '../dist/render/smilies.js';
import { texturize } from '../dist/render/typography.js';

const NAMES = new Set(['gallery', 'caption']);
const STEPS = {
  blocks: (text) => parseBlocks(text).map(savedHtml),
  shortcodes: (text) => parseShortcodes(text) && stripShortcodes(text, NAMES),
  embeds: findEmbeds,
  typography: (text) => texturize(text, NAMES),
  paragraphs: addParagraphs,
  smilies: convertSmilies,
  images: (text) => completeImages(text, new Map()),
  excerpt(text) {
    return trimWords(
      addParagraphs(texturize(openingOf(proseOf(firstPageOf(text, {})), 55))),
      { count: 55, unit: 'words' },
      '',
    );
  },
  comment: (text) => balanceTags(linkAddresses(text, 'https://a.example')),
};

const OPENINGS = [
  '',
  '<img ',
  '<p ',
  '[gallery ',
  '<!-- wp:a {',
  'http://',
  '\n',
  '<br',
  '1x1',
  '<!--more--><!-- wp:more {',
];
const UNITS = [
  ...['<', '<a', '<a ', '<!--', '<b>', '</b>', '<pre>', '<br>', '<p>', '<sup data-fn="', '<img src="a" '],
  ...['<!-- wp:a {', '<!-- wp:a -->', '<!-- wp:a ', '} ', '<!-- wp:more {', '<!--nextpage-->'],
  ...['[', '[a', '[a]', '[gallery]', '[gallery ', '[/caption]', '[embed]', 'a="', 'a=', 'a'],
  ...[
    ' ',
    '\n',
    ' \n',
    "'",
    "'a",
    '"1',
    "1'",
    "'1' ",
    '1',
    '1,',
    '1x',
    '-',
    '&',
    ':',
    ')',
    '@',
    '(a',
    'a.',
    '\nhttp://a',
  ],
];

function milliseconds(step, text, times = 1) {
  const start = process.cpuUsage();
  for (let done = 0; done < times; done++) step(text);
  return process.cpuUsage(start).user / 1000 / times;
}

const sentence = `The harbour's "old" ferry left at dawn -- as it always had -- with bread, rope and the morning post. `;
const post = `<!-- wp:paragraph -->\n<p>${sentence.repeat(4)}</p>\n<!-- /wp:paragraph -->\n\n`.repeat(8);
const SMALL = 10_000;

for (const [name, step] of Object.entries(STEPS)) {
  milliseconds(step, post, 500);
  const ordinary = milliseconds(step, post, 1000) * 1000;
  let worst = { large: 0 };
  for (const opening of OPENINGS) {
    for (const unit of UNITS) {
      const textOf = (length) => opening + unit.repeat(length / unit.length);
      const large = milliseconds(step, textOf(8 * SMALL));
      if (large > worst.large) worst = { large, small: milliseconds(step, textOf(SMALL)), input: [opening, unit] };
    }
  }
  const growth = `${worst.large.toFixed(0)} ms, ${(worst.large / worst.small).toFixed(0)} times that of 10 kB`;
  console.log(
    `${name}: ${ordinary.toFixed(0)} µs for ${post.length} bytes; worst 80 kB: ${growth}`,
    JSON.stringify(worst.input),
  );
}
