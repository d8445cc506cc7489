import fc from 'fast-check';
import { Parser } from 'htmlparser2';
import { parseBlocks } from '../../src/formats/blocks.js';
import { filterHtml, plainLine } from '../../src/formats/filter-html.js';
import { seeded } from '../support/seeded.js';

test.each([
  'Fish & chips, 2 < 3 > 1, &nbsp;&copy; "quotes" and 港\r\n\r\n[gallery ids="1,2"]',
  `<P  class='a'\n data-x="1&amp;2">Unclosed <br><br /><img src="/a.jpg?w=1&h=2" alt=""/>`,
  '<!-- wp:image {"id":5,"caption":"\\u003cem\\u003eHi\\u003c/em\\u003e","w":1.50} --><figure></figure><!-- /wp:image -->',
  '<!--more--><!-- wp:latest-posts /-->',
  '<div style="color: #fff; margin:var(--wp--preset--spacing--20);background:url(https://a.example/b.png)">x</div>',
])('harmless markup is kept byte for byte: %s', (html) => {
  expect(filterHtml(html)).toBe(html);
});

test.each([
  ['<p onclick="x()">Hi</p><iframe src="https://b.example/"></iframe>', '<p>Hi</p>'],
  ['<script>go()</script>', 'go()'],
  ['<a href="jav&#x61;\tscript&colon;go()">x</a>', '<a href="go()">x</a>'],
  ['<img/src=a.png/onerror=go() onerror=go()>', '<img src="a.png/onerror=go()">'],
  ['<<x>script>go()', '&lt;script>go()'],
  ['<b title="never closed><i>', '&lt;b title="never closed>&lt;i>'],
  ['<!-- --!><img src=x onerror=go()> -->', '<!-- --!&gt;&lt;img src=x onerror=go()&gt; -->'],
  ['<textarea><a title="</textarea><svg>">', '<textarea><a title="&lt;/textarea&gt;&lt;svg&gt;">'],
  ['<p style="color:red;width:expression(go());background:url(javascript:go)">', '<p style="color:red">'],
  ['<!-- wp:search {"label":"\\u003cscript\\u003ego()"} /-->', '<!-- wp:search {"label":"go()"} /-->'],
  ['<!-- /wp:search {"label":"\\u003cscript\\u003ego()"} /-->', '<!-- /wp:search {"label":"go()"} /-->'],
  ['<a href="feed:javascript:go()">x</a>', '<a href="go()">x</a>'],
])('%s becomes %s', (html, filtered) => {
  expect(filterHtml(html)).toBe(filtered);
});

test('a block’s attributes cannot escape the filter by holding the end of a comment', () => {
  const filtered = filterHtml('<!-- wp:search {"a":"-->","label":"\\u003cscript\\u003ego()"} /-->');
  expect(parseBlocks(filtered).map((block) => block.attributes)).toEqual([{}]);
});

test('a comment keeps only a few inline tags', () => {
  expect(filterHtml('<h1><em class="x">Hi</em></h1><img src="a.png">', 'comment')).toBe('<em>Hi</em>');
});

test('a name loses its markup and its line breaks', () => {
  expect(plainLine(' <b>Tide</b>\n pools<script>go()</script>')).toBe('Tide pools');
});

test('whatever is put in, a parser finds nothing that runs in what comes out, and filtering again changes nothing', () => {
  const parts = `< > / " ' = <!-- --> <a <img <script> </script> <svg <textarea> </textarea> script a onerror= href=
    style= javascript: &#106; &quot; wp:x { }`.split(/\s+/);
  const soup = fc.array(fc.constantFrom(...parts, ' ', ' ', '\n'), { maxLength: 30, size: 'max' });
  fc.assert(
    fc.property(soup, (pieces) => {
      const filtered = filterHtml(pieces.join(''));
      const parser = new Parser({
        onopentag(name, attributes) {
          expect(['a', 'img', 'textarea']).toContain(name);
          expect(Object.keys(attributes).filter((attribute) => attribute.startsWith('on'))).toEqual([]);
          expect(attributes.href ?? '').not.toMatch(/^\s*javascript:/);
        },
      });
      parser.end(filtered);
      expect(filterHtml(filtered)).toBe(filtered);
    }),
    seeded(11, 3000),
  );
});
