import { decodeHTML } from 'entities';
import fc from 'fast-check';
import { balanceTags, linkAddresses } from '../../src/render/comment-markup.js';
import { openingOf, proseOf, trimWords } from '../../src/render/excerpt.js';
import { stripTags } from '../../src/render/html.js';
import { addParagraphs } from '../../src/render/paragraphs.js';
import { convertSmilies } from '../../src/render/smilies.js';
import { texturize } from '../../src/render/typography.js';
import { seeded } from '../support/seeded.js';

const SEEDED = seeded(4, 500);
const markup = fc
  .array(
    fc.constantFrom(
      'a',
      'b ',
      '\n',
      '\n\n',
      '<p>',
      '</p>',
      '<div>',
      '</div>',
      '<em>',
      '<pre>',
      '</pre>',
      '<br>',
      '<!-- c d -->',
      '<a title="e f">',
    ),
    { maxLength: 40 },
  )
  .map((list) => list.join(''));

test.each([
  [`"It's here," she said. 'Go.'`, '“It’s here,” she said. ‘Go.’'],
  [`'tis the '90s, class of '99`, '’tis the ’90s, class of ’99'],
  [`She is 5'11" tall, he 5'9"`, 'She is 5’11” tall, he 5’9″'],
  [`"42" or x"`, '“42” or x”'],
  [`"'So'"`, `“‘So'”`],
  [`"a" < "b" > "c"`, `“a” < "b" > “c”`],
  [`A 9" nail, 6' long, in "Room 101"`, 'A 9″ nail, 6′ long, in “Room 101”'],
  [`"A 9" nail"`, '“A 9″ nail”'],
  ['a - b -- c---d 1--2 well-made xn--caf', 'a – b — c—d 1–2 well-made xn--caf'],
  ['Wait... Acme (tm) 1920x1080 0x1F', 'Wait… Acme ™ 1920×1080 0x1F'],
  [`<code>"a" -- <b>'b'</b></code> "c"`, `<code>"a" -- <b>'b'</b></code> “c”`],
  ['<a title="a -- b">x</a>', '<a title="a -- b">x</a>'],
])('%s is typeset as %s', (given, expected) => {
  expect(decodeHTML(texturize(given))).toBe(expected);
});

test('a bare ampersand is encoded, and a known shortcode keeps its quotes', () => {
  expect(texturize('a & b &amp; [x a="1"] [y "z"]', new Set(['x']))).toBe(
    'a &#038; b &amp; [x a="1"] [y &#8220;z&#8221;]',
  );
});

test.each([
  ['a\r\n\r\nb \nc\n', '<p>a</p>\n<p>b<br />\nc</p>\n'],
  ['a<br><br>b<br>\nc', '<p>a</p>\n<p>b<br />\nc</p>\n'],
  ['a\n<h2>b</h2>\nc', '<p>a</p>\n<h2>b</h2>\n<p>c</p>\n'],
  ['<ul>\n<li>a\nb</li>\n</ul>', '<ul>\n<li>a<br />\nb</li>\n</ul>\n'],
  ['<blockquote>a\n\nb</blockquote>', '<blockquote><p>a</p>\n<p>b</p></blockquote>\n'],
  ['<pre>a\n\n<b>b</b>\n</pre>c', '<pre>a\n\n<b>b</b>\n</pre>\n<p>c</p>\n'],
  ['<a\n\nhref="x">a</a>', '<p><a\n\nhref="x">a</a></p>\n'],
  ['<div>\n\na\n\n</div><hr>', '<div>\n<p>a</p>\n</div>\n<hr>\n'],
  ['<br>a<br>\n\nb', '<p>a</p>\n<p>b</p>\n'],
  ['<pre>a<br><br>b</pre>', '<pre>a<br><br>b</pre>\n'],
  ['<ul>\n<li>a\n<ul>\n<li>b</li>\n</ul>\n</li>\n</ul>', '<ul>\n<li>a\n<ul>\n<li>b</li>\n</ul>\n</li>\n</ul>\n'],
  ['<li>a\n\n<h2>b</h2></li>', '<li>a<br />\n<h2>b</h2>\n</li>\n'],
  ['<figure>a\n\n<figcaption>b</figcaption>\n</figure>', '<figure>a<figcaption>b</figcaption></figure>\n'],
  [' \n ', ''],
])('%j gets the paragraphs %j', (given, expected) => {
  expect(addParagraphs(given)).toBe(expected);
});

test('making paragraphs never changes the letters that a reader sees', () => {
  const letters = (html) => stripTags(html).replace(/\s/g, '');
  fc.assert(
    fc.property(markup, (html) => letters(addParagraphs(html)) === letters(html)),
    SEEDED,
  );
});

test('an excerpt of only the opening of a text is that of the whole text', () => {
  const excerpt = (html) => trimWords(addParagraphs(html), { count: 3, unit: 'words' }, '…');
  fc.assert(
    fc.property(markup, (html) => excerpt(openingOf(html, 3)) === excerpt(html)),
    SEEDED,
  );
});

test('inside a group, an excerpt takes the inner blocks of a quotation, and a group with none gives its own text', () => {
  const block = (name, html) => `<!-- wp:${name} -->${html}<!-- /wp:${name} -->`;
  const quote = block('quote', `<blockquote>${block('paragraph', '<p>a</p>')}<cite>b</cite></blockquote>`);
  expect(stripTags(proseOf(quote))).toBe('ab');
  expect(stripTags(proseOf(block('group', `<div>${quote}</div>`)))).toBe('a');
  expect(stripTags(proseOf(block('group', '<div>c</div>')))).toBe('c');
});

test('a smiley counts only where it stands alone, outside code', () => {
  expect(convertSmilies(':) a:) <b>;-)</b> <code>:)</code> :?: 8-)x')).toBe('🙂 a:) <b>😉</b> <code>:)</code> ❓ 8-)x');
});

test('addresses become links without the punctuation around them', () => {
  expect(
    linkAddresses('(see https://a.example/x_(y)). me@b.example <a href="#">www.c.example</a>', 'https://home.example'),
  ).toBe(
    '(see <a href="https://a.example/x_(y)" rel="nofollow ugc">https://a.example/x_(y)</a>). ' +
      '<a href="mailto:me@b.example">me@b.example</a> <a href="#">www.c.example</a>',
  );
});

test('open tags are closed and stray closers dropped', () => {
  expect(balanceTags('</div><b>a<i>b</b><br><em>c')).toBe('<b>a<i>b</i></b><br><em>c</em>');
});
