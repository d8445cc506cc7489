import { createVocabulary } from '../../src/import/merge/vocabulary.js';

const [EVERY_POST, LONG_WORD] = [0, 1];

async function keysOf(vocabulary, texts, keyOf, asked = []) {
  const places = vocabulary.read(texts.map((text) => Buffer.from(text)));
  await vocabulary.learn(async (words) => words.map((word) => (asked.push(word), keyOf(word))));
  return [...vocabulary.toKeys(places)];
}

test('each word keeps its own key while the vocabulary grows, and is asked for once', async () => {
  const vocabulary = createVocabulary();
  const words = Array.from({ length: 20_000 }, (_, n) => `wörd${n}`);
  const keyOf = (word) => 100 + Number(word.slice(4));
  const asked = [];

  const first = await keysOf(vocabulary, [words.join(' '), words.join('.')], keyOf, asked);
  const second = await keysOf(vocabulary, ['WöRD19999,wörd0'], keyOf, asked);

  expect(first).toEqual([EVERY_POST, ...words.map(keyOf)]);
  expect(second).toEqual([EVERY_POST, 100, 20_099]);
  expect(asked).toEqual(words);
  expect(vocabulary.size).toBe(words.length);
});

test('words of under three bytes have no key, and those of over 64 share one', async () => {
  const text = `ab é 海 ${'x'.repeat(64)} ${'y'.repeat(65)} ${'z'.repeat(900)}`;

  const keys = await keysOf(createVocabulary(), [text], (word) => -word.length);

  expect(keys).toEqual([-64, -1, EVERY_POST, LONG_WORD]);
});
