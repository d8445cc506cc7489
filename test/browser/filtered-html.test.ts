import fc from 'fast-check';
import { filterHtml } from '../../src/formats/filter-html.js';
import { describeWith, findProgram } from '../support/needs.js';
import { useSite } from '../support/site.js';
import { seeded } from '../support/seeded.js';

const executablePath = findProgram('chromium') ?? findProgram('chromium-browser');
const RUNS = 4000;

const words = (text) => fc.constantFrom(...text.split(/\s+/));
const joined = (part, maxLength) => fc.array(part, { maxLength, size: 'max' }).map((parts) => parts.join(''));
const space = fc.constantFrom(' ', ' ', ' ', '\n', '\n\n', '\t', '\f', '\r', '/', '', '\0', '\x0b', '\u00a0');
const debris = words(
  `< > </ /> " ' \` = <!-- --> --!> <!--> <![CDATA[ ]]> <? <! & &lt; &quot; &#39; [ ] -- x </title> </textarea>
   </noscript> <img/src/onerror=go()> onclick=go() [caption] [/caption] [embed] [/embed] [gallery] [video [audio [caption`,
);
const address = words(
  `javascript:go() JaVa&#9;Script:go() &#106avascript:go() javascript&colon;go() &#1;javascript:go() data:text/html,x
   feed:javascript:go() java&NewLine;script:go() &amp;#106;avascript:go() url(javascript:go()) /a.mp4 https://a.example/`,
);
const value = joined(fc.oneof(address, debris, space), 3);
const attribute = fc
  .tuple(
    space,
    words('href src title class style alt poster id caption width link onerror ONLOAD srcdoc xlink:href action data-x'),
    fc.constantFrom('"', '"', "'", ''),
    value,
  )
  .map(([before, name, quote, text]) => `${before}${name}=${quote}${text}${quote}`);
const attributes = joined(attribute, 3);
const element = words(`a a img p pre code div table td video button textarea title svg math mtext script style noscript
  iframe form select template xmp plaintext base object blockquote li`);
const piece = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(element, attributes).map(([name, rest]) => `<${name}${rest}>`) },
  element.map((name) => `</${name}>`),
  fc.tuple(words('caption video audio embed gallery'), attributes).map(([name, rest]) => `[${name}${rest}]`),
  fc
    .tuple(words('search image latest-posts read-more home-link'), words('label className content url align'), value)
    .map(([block, name, text]) => `<!-- wp:${block} ${JSON.stringify({ [name]: text })} /-->`),
  debris,
  address,
  space,
);
const samples = (runs) => fc.sample(joined(piece, 12), seeded(12, runs));

/** Runs in the browser. Each text is parsed, and then written out and parsed again, as a page's own scripts may do. */
function findActive(texts) {
  const inert = document.implementation.createHTMLDocument();
  const ACTIVE = 'script, style, iframe, frame, object, embed, base, link, meta, form, svg, math, template, noscript';
  const runs = ({ name, value }) =>
    /^(on|srcdoc$)/.test(name) ||
    (/^(href|src|poster|action|formaction)$/.test(name) &&
      ['javascript:', 'data:'].includes(URL.parse(value, 'https://a.example')?.protocol));
  return texts.filter((text) =>
    ['div', 'table'].some((context) => {
      const holder = inert.createElement(context);
      return [() => text, () => holder.innerHTML].some((source) => {
        holder.innerHTML = source();
        const elements = [...holder.querySelectorAll('*')];
        return elements.some((node) => node.matches(ACTIVE) || [...node.attributes].some(runs));
      });
    }),
  );
}

describeWith('Chromium', executablePath)('as Chromium parses it', () => {
  const site = useSite('harbor');
  let browser, page;
  beforeAll(async () => {
    const { chromium } = await import('playwright-core');
    browser = await chromium.launch({ executablePath });
    page = await browser.newPage({ offline: true });
  });
  afterAll(() => browser?.close());
  const active = async (texts) => [...(await page.evaluate(findActive, texts))];

  test('much of the generated markup could run', async () => {
    expect((await active(samples(200))).length).toBeGreaterThan(80);
  });

  test.each(['post', 'comment'])('none of it can once it is filtered as a %s', async (level) => {
    expect(await active(samples(RUNS).map((html) => filterHtml(html, level)))).toEqual([]);
  });

  test('none of it can once it is filtered and then rendered, with its blocks and shortcodes', async () => {
    const texts = samples(RUNS / 4).map((html) => filterHtml(html));
    const rows = await site.sql`
      insert into posts (type, status, author_id, date, date_gmt, modified, modified_gmt, content)
      select type, status, author_id, date, date_gmt, modified, modified_gmt, text
      from posts, unnest(${texts}::text[]) as text where id = 96 returning id`;
    const query = /* GraphQL */ `
      query RenderedSamples($ids: [ID]) {
        posts(first: 100, where: { in: $ids }) {
          nodes {
            content
            excerpt
          }
        }
      }
    `;
    const rendered = [];
    for (let at = 0; at < rows.length; at += 100) {
      const { posts } = await site.data(query, { ids: rows.slice(at, at + 100).map(({ id }) => id) });
      rendered.push(...posts.nodes.flatMap(({ content, excerpt }) => [content ?? '', excerpt ?? '']));
    }
    expect(rendered).toHaveLength(2 * texts.length);
    expect(await active(rendered)).toEqual([]);
  });
});
