import { createVocabulary } from '../../src/import/merge/vocabulary.js';

test('a word that lost its slot to another is unknown, and never gets the key of that other', () => {
  const vocabulary = createVocabulary();
  const words = Array.from({ length: 5000 }, (_, n) => `wörd${n}`);
  for (const [n, word] of words.entries()) vocabulary.learn(word, 100 + n);

  const { keys, unknown } = vocabulary.read([words.join(' '), words.join('.')]);

  const lost = new Set(unknown);
  expect(lost.size).toBeGreaterThan(0);
  expect(lost.size).toBeLessThan(100);
  expect(keys).toEqual([0, ...words.flatMap((word, n) => (lost.has(word) ? [] : [100 + n]))]);
});
