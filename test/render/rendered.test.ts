import { createHash } from 'node:crypto';
import { blocksOf, renderContent, renderExcerpt, renderText } from '../../src/content/rendered/index.js';
import { renderersOf } from '../../src/content/rendered/renderers.js';
import { setMeta } from '../../src/store/meta.js';
import { setOption } from '../../src/store/options.js';
import { posts } from '../../src/store/posts.js';
import { write } from '../../src/store/write.js';
import { useSite } from '../support/site.js';

const site = useSite('harbor', { env: { PRESSGATE_PUBLIC_URL: 'https://api.example' } });
const DATE = '2024-01-01 00:00:00';
const add = (fields) =>
  write(site.system(), (tx) =>
    posts.insert(tx, { type: 'post', status: 'publish', date: DATE, modified: DATE, ...fields }),
  );
const render = async (text, post) => renderText(await site.scope(), text, post);
const paragraph = (text) => `<!-- wp:paragraph --><p>${text}</p><!-- /wp:paragraph -->`;
const use = (id, more = {}) => `<!-- wp:block ${JSON.stringify({ ref: id, ...more })} /-->`;
const pattern = (content, fields) => add({ type: 'wp_block', content, ...fields });
const words = (html) =>
  html
    .replace(/<[^>]*>/g, ' ')
    .trim()
    .split(/\s+/)
    .join(' ');

describe('synced patterns', () => {
  test('patterns that use each other are each shown once', async () => {
    const first = await pattern('');
    const second = await pattern(paragraph('second') + use(first.id));
    await write(site.system(), (tx) => posts.update(tx, first.id, { content: paragraph('first') + use(second.id) }));
    expect(words(await render(use(first.id) + use(first.id)))).toBe('first second first second');
  });

  test('an unpublished or protected pattern, or a post that is none, shows nothing even to an administrator', async () => {
    const hidden = [{ status: 'draft' }, { status: 'private' }, { password: 'x' }, { type: 'post' }];
    const ids = await Promise.all(hidden.map(async (fields) => (await pattern(paragraph('secret'), fields)).id));
    const post = await add({ content: [...ids, 1e30, 'x', { a: 1 }].map((id) => use(id)).join('') });
    const scope = await site.scope('admin');
    expect(await renderContent(scope, post)).toBe('');
    expect((await blocksOf(scope, post)).flatMap((block) => block.innerBlocks)).toEqual([]);
  });

  test('patterns that multiply each other stop growing', async () => {
    let inner = await pattern(paragraph('x'.repeat(1000)));
    for (let level = 0; level < 7; level++) inner = await pattern(use(inner.id).repeat(30));
    expect((await render(use(inner.id))).length).toBeLessThan(3_000_000);
  });

  test('a use of a pattern can override its texts, without scripts', async () => {
    const metadata = { name: 'Lead', bindings: { __default: { source: 'core/pattern-overrides' } } };
    const { id } = await pattern(
      `<!-- wp:paragraph ${JSON.stringify({ metadata })} --><p>usual</p><!-- /wp:paragraph -->`,
    );
    const html = await render(use(id, { content: { Lead: { content: '<em onclick="x()">own</em>' } } }) + use(id));
    expect(html).toBe('<p class="wp-block-paragraph"><em>own</em></p><p class="wp-block-paragraph">usual</p>');
  });
});

describe('shortcodes and embeds', () => {
  test('what only PHP could render keeps its saved text', async () => {
    expect(await render('[form id=3] [[gallery]]')).toBe('<p>[form id=3] [gallery]</p>\n');
    expect(await render('<!-- wp:latest-posts /--><!-- wp:acme/card --><b>saved</b><!-- /wp:acme/card -->')).toBe(
      '<b>saved</b>',
    );
  });

  test('a shortcode inside a tag is not run', async () => {
    const html = '<a title="[gallery ids=10]">x</a>';
    expect(await render(html)).toBe(`<p>${html}</p>\n`);
  });

  test('an attribute cannot break out of the markup of a shortcode', async () => {
    const html = await render(
      `[caption width=9 class='a" onload="x' caption='<a href="'>']<img src="a.png">[/caption] [audio src="javascript:x//a.mp3"]`,
    );
    expect(html).not.toMatch(/ onload="|href="javascript|src="javascript/);
  });

  test('a gallery without IDs shows the images of its own post, and never those of a draft', async () => {
    const [post, draft] = [await add({}), await add({ status: 'draft' })];
    await write(site.system(), async (tx) => {
      await posts.update(tx, 11, { parentId: post.id });
      await posts.update(tx, 13, { parentId: draft.id });
    });
    expect((await render('[gallery link=none]', post)).match(/<img|<a /g)).toEqual(['<img']);
    expect(await render(`[gallery id=${draft.id}]`, post)).toBe('\n');
  });

  test('media files and video pages get players, and other addresses stay', async () => {
    const html = await render(
      '[audio mp3="https://a.example/a.mp3" loop=on]\n\nhttps://a.example/b.mp4\n\nhttps://youtu.be/abcdefghijk\n\nhttps://a.example/\n\n[embed]https://a.example/c[/embed]',
    );
    expect(html).toMatch(/<audio[^>]* loop=""[^>]*><source type="audio\/mpeg" src="https:\/\/a.example\/a.mp3"/);
    expect(html).toContain('<source type="video/mp4" src="https://a.example/b.mp4" />');
    expect(html).toContain('src="https://www.youtube.com/embed/abcdefghijk"');
    expect(html).toContain('<p>https://a.example/</p>\n<p><a href="https://a.example/c">');
  });

  test('the player that WordPress had saved for an address is used', async () => {
    const post = await add({ content: 'https://a.example/talk' });
    const hash = createHash('md5').update(`${post.content}a:2:{s:5:"width";i:640;s:6:"height";i:960;}`).digest('hex');
    await write(site.system(), (tx) => setMeta(tx, 'post', post.id, { [`_oembed_${hash}`]: '<embed width="640">' }));
    expect(await renderContent(await site.scope(), post)).toBe('<p><embed width="640"></p>\n');
  });

  test('a registered shortcode and dynamic block are run', async () => {
    const { shortcodes, blocks } = renderersOf(site.app.services);
    shortcodes.set('shout', (_shortcode, content) => content.toUpperCase());
    blocks.set('acme/box', async ({ attributes }, content) => `<i>${attributes.n}${content}</i>`);
    expect(await render('<!-- wp:acme/box {"n":1} -->[shout]a[/shout]<!-- /wp:acme/box -->')).toBe('<i>1A</i>');
  });
});

test('images get their dimensions and srcset, and are served from the public address', async () => {
  const html = await render(
    '<img class="wp-image-21" src="https://harbor.example/wp-content/uploads/2021/04/gull.jpg">',
  );
  expect(html).toMatch(/width="300" height="300".* srcset="https:\/\/api.example\/[^"]*gull.jpg 300w, .*sizes="auto, /);
  expect(html).not.toContain('harbor.example');
});

test('the statements for many posts are those for one', async () => {
  async function statementsFor(imageIds) {
    const texts = await Promise.all(
      imageIds.map(async (id) => `${use((await pattern(`<img class="wp-image-${id}" src="a.jpg">`)).id)}`),
    );
    const scope = await site.scope();
    const before = site.statements.length;
    await Promise.all(texts.map((text) => renderText(scope, text)));
    return site.statements.length - before;
  }
  expect(await statementsFor([10, 12, 14, 15, 16, 17])).toBe(await statementsFor([10]));
});

test('a protected post needs its password, or the right to edit it', async () => {
  const post = await add({ content: 'hidden', password: 'open', authorId: 1 });
  const [visitor, author, editor] = await Promise.all([undefined, 'author1', 'editor1'].map(site.scope));
  const locked = [
    renderContent(visitor, post),
    renderContent(author, post, { password: 'x' }),
    renderExcerpt(visitor, post),
    blocksOf(visitor, post),
  ];
  expect(await Promise.all(locked)).toEqual([null, null, null, null]);
  expect(await renderContent(visitor, post, { password: 'open' })).toBe('<p>hidden</p>\n');
  expect(await renderExcerpt(editor, post)).toBe('<p>hidden</p>\n');
});

test('an automatic excerpt is prose from the first page, and can stop at the more tag', async () => {
  const button = '<!-- wp:button -->Buy<!-- /wp:button -->';
  const post = await add({
    content: `${paragraph('one [gallery]')}${button}<!--more-->${paragraph('two')}<!--nextpage-->three`,
  });
  const scope = await site.scope();
  expect(await renderExcerpt(scope, post)).toBe('<p>one two</p>\n');
  expect(await renderExcerpt(scope, post, { stopAtMore: true })).toBe('<p>one</p>\n');
});

test('blocks are a tree, each with its attributes and its HTML', async () => {
  const inner = await pattern(paragraph(`it's`));
  const { id } = await add({
    content: `classic\n<!-- wp:group {"tag":"x"} --><div>${use(inner.id)}</div><!-- /wp:group -->\n`,
  });
  const query = /* GraphQL */ `
    query RenderedBlocks($id: ID!) {
      post(id: $id, idType: DATABASE_ID) {
        blocks {
          name
          attributes
          renderedHtml
          innerBlocks {
            name
            innerBlocks {
              innerHtml
            }
          }
        }
      }
    }
  `;
  expect((await site.data(query, { id })).post.blocks).toEqual([
    { name: 'core/freeform', attributes: {}, renderedHtml: '<p>classic</p>\n', innerBlocks: [] },
    {
      name: 'core/group',
      attributes: { tag: 'x' },
      renderedHtml: '<div><p class="wp-block-paragraph">it&#8217;s</p></div>',
      innerBlocks: [{ name: 'core/block', innerBlocks: [{ innerHtml: "<p>it's</p>" }] }],
    },
  ]);
});

test('each rendering filter changes what is returned', async () => {
  const { hooks } = site.system();
  const mark = (name) => hooks.addFilter(name, (value) => `${value}{${name}}`);
  const names =
    'the_content the_title get_the_excerpt the_excerpt excerpt_more comment_text render_block do_shortcode_tag embed_oembed_html'.split(
      ' ',
    );
  const removers = [...names.map(mark), hooks.addFilter('excerpt_length', () => 1)];
  const { id } = await add({ title: 'T', content: paragraph('a b [audio] [embed]https://a.example[/embed]') });
  const query = /* GraphQL */ `
    query RenderedWithFilters($id: ID!) {
      post(id: $id, idType: DATABASE_ID) {
        title
        content
        excerpt
      }
      comments(first: 1) {
        nodes {
          content
        }
      }
    }
  `;
  const reply = JSON.stringify(await site.data(query, { id }));
  for (const remove of removers) remove();
  expect(names.filter((name) => !reply.includes(`{${name}}`))).toEqual([]);
});

test('a Japanese site counts its excerpts in characters', async () => {
  await write(site.system(), (tx) => setOption(tx, 'WPLANG', 'ja'));
  const post = await add({ content: '港'.repeat(200) });
  expect(await renderExcerpt(await site.scope(), post)).toBe(`<p>${'港'.repeat(110)} [&hellip;]</p>\n`);
});
