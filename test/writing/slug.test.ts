import fc from 'fast-check';
import { removeAccents, slugForQuery, slugify } from '../../src/formats/slug.js';

test.each([
  ['Crème & Ångström: 100% "fresh"!', 'creme-angstrom-100-fresh'],
  ['港の朝', '%e6%b8%af%e3%81%ae%e6%9c%9d'],
  ['ПРИВЕТ, й', '%d0%bf%d1%80%d0%b8%d0%b2%d0%b5%d1%82-%d0%b9'],
  ['The <em>Sailor’s</em> rope — 3×4', 'the-sailors-rope-3x4'],
  ['Q&amp;A and/or v1.2_b', 'qa-and-or-v1-2_b'],
  ['Łódź, Straße, Þór, Việt', 'lodz-strase-thor-viet'],
  ['%E6%B8%AF', '%e6%b8%af'],
  [' ?! ', ''],
])('the title %s gets the slug "%s"', (title, slug) => {
  expect(slugify(title)).toBe(slug);
});

test("accents are spelled the way the site's language does", () => {
  expect(removeAccents('Müßig Århus', 'de_DE')).toBe('Muessig Arhus');
  expect(removeAccents('Müßig Århus', 'da_DK')).toBe('Musig Aarhus');
});

test('a slug to look up keeps its accents, encoded', () => {
  expect(slugForQuery('Café')).toBe('caf%c3%a9');
});

test('any title gives a slug that fits its column and is cut between characters', () => {
  const titles = fc.string({ unit: 'grapheme', maxLength: 300, size: 'max' }).filter((title) => !title.includes('%'));
  fc.assert(
    fc.property(titles, (title) => {
      const slug = slugify(title);
      expect(slug).toMatch(/^[a-z0-9_%-]{0,200}$/);
      expect(() => decodeURIComponent(slug)).not.toThrow();
    }),
    { seed: 7 },
  );
});
