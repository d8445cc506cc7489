import fc from 'fast-check';
import { asList, asRecord, decodeStored, encodeStored } from '../../src/formats/php.js';
import { repairSerialized, withoutNul } from '../../src/formats/repair-serialized.js';
import { seeded } from '../support/seeded.js';

const SEEDED = seeded(20, 300);
const words = fc.string({ unit: 'grapheme', maxLength: 12 });
const { list } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    words,
    fc.integer(),
    fc.boolean(),
    fc.constant(null),
    fc.double().filter((n) => !Object.is(n, -0)),
    tie('list'),
  ),
  list: fc.oneof(
    fc.array(tie('value'), { maxLength: 4 }),
    fc.dictionary(
      words.map((word) => `k${word}`),
      tie('value'),
      { minKeys: 1, maxKeys: 4, noNullPrototype: true },
    ),
  ),
}));

describe('PHP values', () => {
  test('any value survives being stored', () => {
    fc.assert(
      fc.property(list, (value) => void expect(decodeStored(encodeStored(value))).toEqual(value)),
      seeded,
    );
  });

  test('a damaged value is read as something, and never throws', () => {
    const damaged = fc.tuple(list.map(encodeStored), fc.nat(), fc.nat(4), fc.string({ maxLength: 3 }));
    const check = ([text, at, gone, added]) => {
      const broken = text.slice(0, at % text.length) + added + text.slice((at % text.length) + gone);
      expect(decodeStored(repairSerialized(broken))).toBeDefined();
    };
    fc.assert(fc.property(damaged, check), SEEDED);
  });

  test('a key called __proto__ is an ordinary key', () => {
    const text = 'a:1:{s:9:"__proto__";a:1:{s:5:"admin";b:1;}}';
    expect(asRecord(decodeStored(text)).admin).toBeUndefined();
    expect(encodeStored(decodeStored(text))).toBe(text);
  });

  test("keys keep PHP's order, even numbers out of order", () => {
    const text = 'a:3:{i:9;s:1:"a";s:1:"x";s:1:"b";i:2;s:1:"c";}';
    expect(asList(decodeStored(text))).toEqual(['a', 'b', 'c']);
    expect(encodeStored(asRecord(decodeStored(text)))).toBe(text);
  });

  test.each([
    ['i:9223372036854775807;', '9223372036854775807'],
    ['d:1.0E+25;', 1e25],
    ['d:-INF;', -Infinity],
    ['O:8:"stdClass":1:{s:2:"id";i:7;}', { id: 7 }],
    ['C:3:"Bag":5:{hello}', 'hello'],
    ['a:2:{i:0;a:1:{i:0;i:5;}i:1;R:2;}', [[5], [5]]],
    ['O:1:"A":1:{s:4:"self";r:1;}', { self: null }],
    ['s:9:"short";', 's:9:"short";'],
  ])('%s is read as %j', (text, value) => expect(decodeStored(text)).toEqual(value));

  test('a value that is too deep, or that references blow up, stays text', () => {
    const deep = `${'a:1:{i:0;'.repeat(50_000)}N;${'}'.repeat(50_000)}`;
    const doubling = Array.from({ length: 40 }, (_, n) => `i:${n + 1};a:2:{i:0;R:${n + 2};i:1;R:${n + 2};}`);
    const huge = `a:41:{i:0;s:1:"x";${doubling.join('')}}`;
    expect(decodeStored(deep)).toBe(deep);
    expect(decodeStored(huge) === huge).toBe(true);
  });

  test('wrong lengths are mended, also around a nested serialized value', () => {
    const inner = encodeStored(['new.example', 'b']);
    expect(repairSerialized('a:2:{i:0;s:2:"été";i:1;s:30:"say "hi"; go";}')).toBe(
      encodeStored(['été', 'say "hi"; go']),
    );
    expect(repairSerialized(`a:1:{i:0;s:${inner.length - 1}:"${inner}";}`)).toBe(encodeStored([inner]));
  });

  test('a private property stays readable without its NUL bytes', () => {
    expect(decodeStored(withoutNul('O:1:"A":1:{s:5:"\0A\0id";s:3:"7\x008";}'))).toEqual({ '␀A␀id': '78' });
  });
});
