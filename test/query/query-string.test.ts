import fc from 'fast-check';
import { PressgateError } from '../../src/errors.js';
import { parseQueryString } from '../../src/query/parse/query-string.js';
import { seeded } from '../support/seeded.js';

const SEEDED = seeded(5, 500);
const plain = (value) => JSON.parse(JSON.stringify(value));

const name = fc.oneof(fc.stringMatching(/^[a-z][a-z_&=%+é]{0,5}$/), fc.constantFrom('constructor', 'length', '0', '7'));
const { record } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 4 }, fc.string({ unit: 'grapheme' }), tie('record')),
  record: fc.dictionary(name, tie('value'), { minKeys: 1, maxKeys: 3 }),
}));
const pairsOf = (value, path) =>
  typeof value === 'string'
    ? [[path, value]]
    : Object.entries(value).flatMap(([key, member]) => pairsOf(member, path ? `${path}[${key}]` : key));

test('any nested arguments come back from their query string', () => {
  const property = fc.property(record, (args) => {
    expect(plain(parseQueryString(String(new URLSearchParams(pairsOf(args, '')))))).toEqual(plain(args));
  });
  fc.assert(property, SEEDED);
});

test('empty brackets append after the highest position so far', () => {
  expect(plain(parseQueryString('a[]=x&a[5]=y&a[b]=z&a[]=w'))).toEqual({ a: { 0: 'x', 5: 'y', 6: 'w', b: 'z' } });
});

test('any text is read or refused, and reaches no prototype', () => {
  const parts = 'a [ ] [] [0] [__proto__] __proto__ [constructor] [prototype] [added] = =1 & & % %5B %ff + ?'.split(
    ' ',
  );
  const property = fc.property(fc.array(fc.constantFrom(...parts), { maxLength: 40, size: 'max' }), (pieces) => {
    try {
      expect(Object.getPrototypeOf(parseQueryString(pieces.join('')))).toBeNull();
    } catch (error) {
      if (!(error instanceof PressgateError)) throw error;
    }
    expect(Object.keys(Object.prototype)).toEqual([]);
  });
  fc.assert(property, SEEDED);
});
