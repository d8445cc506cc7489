import fc from 'fast-check';
import { innerBlocks, MAX_BLOCK_DEPTH, parseBlocks } from '../../src/formats/blocks.js';
import { parseShortcodes } from '../../src/formats/shortcodes.js';
import { seeded } from '../support/seeded.js';

const SEEDED = seeded(4, 300);
const soupOf = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 40 }).map((list) => list.join(''));

describe('parseBlocks', () => {
  // The editor escapes these in JSON, so that attributes can never end their comment.
  const json = (value) =>
    JSON.stringify(value).replace(/--|[<>]/g, (found) =>
      found.replace(/./g, (c) => `\\u00${c.charCodeAt(0).toString(16)}`),
    );
  function serialize(part) {
    if (typeof part === 'string') return part;
    const head = `<!-- wp:${part.name} ${json(part.attributes)} `;
    return part.parts.length === 0
      ? `${head}/-->`
      : `${head}-->${part.parts.map(serialize).join('')}<!-- /wp:${part.name} -->`;
  }
  const { block } = fc.letrec((tie) => ({
    block: fc.record(
      {
        name: fc.constantFrom('core/group', 'core/list-item', 'acme/hero_2'),
        attributes: fc.dictionary(
          fc.constantFrom('a', 'b'),
          fc.oneof(fc.string(), fc.integer(), fc.constant({ c: '} -->' })),
          { noNullPrototype: true },
        ),
        parts: fc.oneof(
          { maxDepth: 4 },
          fc.constantFrom([], ['<p>{"x"} <!-- note --></p>']),
          fc.tuple(fc.constant('<div>'), tie('block'), tie('block'), fc.constant('</div>')),
        ),
      },
      { noNullPrototype: true },
    ),
  }));

  test('any tree of blocks comes back from its markup', () => {
    fc.assert(
      fc.property(
        fc.array(block),
        (blocks) => void expect(parseBlocks(blocks.map(serialize).join(''))).toEqual(blocks),
      ),
      SEEDED,
    );
  });

  test('no word is lost or moved, however broken the delimiters are', () => {
    const soup = soupOf(
      '<!-- wp:a -->',
      '<!-- /wp:a -->',
      '<!-- /wp:b -->',
      '<!-- wp:b /-->',
      '<!-- wp:c {oops} -->',
      '<!-- wp:',
      '-->',
      'X',
      'Y',
    );
    const textOf = (part) => (typeof part === 'string' ? part : part.parts.map(textOf).join(''));
    const words = (text) => text.replace(/[^XY]/g, '');
    fc.assert(
      fc.property(soup, (text) => words(parseBlocks(text).map(textOf).join('')) === words(text)),
      SEEDED,
    );
  });

  test('text between blocks is a block without a name, and core is the default namespace', () => {
    expect(parseBlocks('a<!-- wp:spacer {broken} /-->')).toEqual([
      { name: null, attributes: {}, parts: ['a'] },
      { name: 'core/spacer', attributes: {}, parts: [] },
    ]);
  });

  test('endless nesting is flattened, and what follows it is still at the top', () => {
    const [outer, after] = parseBlocks(`${'<!-- wp:a -->'.repeat(50_000)}deep${'<!-- /wp:a -->'.repeat(50_000)}after`);
    let depth = 1;
    let inner = outer;
    for (; innerBlocks(inner).length > 0; depth++) inner = innerBlocks(inner)[0];
    expect([depth, inner.parts, after.parts]).toEqual([MAX_BLOCK_DEPTH, ['deep'], ['after']]);
  });
});

describe('parseShortcodes', () => {
  test('names, values and content come back however they are quoted', () => {
    const value = fc.oneof(
      fc.stringMatching(/^[\w ',=é]*$/).map((text) => [text, `"${text}"`]),
      fc.stringMatching(/^[\w ",=é]*$/).map((text) => [text, `'${text}'`]),
      fc.stringMatching(/^[\w,.:]+$/).map((text) => [text, text]),
    );
    const attributes = fc.dictionary(fc.constantFrom('id', 'ids', 'data-x'), value);
    const content = fc.option(fc.constantFrom('', 'text', '[other] <b>x</b>'), { nil: undefined });
    fc.assert(
      fc.property(attributes, content, (given, inside) => {
        const written = Object.entries(given).map(([name, [, quoted]]) => ` ${name.toUpperCase()}=${quoted}`);
        const [found, ...others] = parseShortcodes(
          `a [box${written.join('')}]${inside === undefined ? '' : `${inside}[/box]`} b`,
        );
        expect(found.attributes).toEqual(
          Object.fromEntries(Object.entries(given).map(([name, [text]]) => [name, text])),
        );
        expect([found.name, found.content, others]).toEqual(['box', inside, []]);
      }),
      SEEDED,
    );
  });

  test('in any text, shortcodes are in order, bracketed and never overlap', () => {
    fc.assert(
      fc.property(soupOf('[', ']', '[a', '[a]', '[/a]', '[b /]', '[[a]]', '"', ' x=', ' '), (text) => {
        let position = 0;
        for (const { start, end } of parseShortcodes(text)) {
          expect(start).toBeGreaterThanOrEqual(position);
          expect(text.slice(start, end)).toMatch(/^\[.*\]$/);
          position = end;
        }
      }),
      SEEDED,
    );
  });

  test('only the given names count, and doubled brackets escape', () => {
    const found = parseShortcodes('[x] [[a]] [ab] [a one "two 2" /]', { names: new Set(['a']) });
    expect(found.map(({ escaped, positional }) => [escaped, positional])).toEqual([
      [true, []],
      [false, ['one', 'two 2']],
    ]);
  });
});
