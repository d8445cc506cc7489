import { getNamedType, isObjectType } from 'graphql';
import { createPost } from '../../src/content/write/save-post.js';
import { createTerm } from '../../src/content/write/save-term.js';
import { encodeStored } from '../../src/formats/php.js';
import { createSchema } from '../../src/graphql/create-schema.js';
import { pluginsOf } from '../../src/plugins/contribution.js';
import { quarters, upload } from '../media/images.js';
import { setOptions } from '../schema/arrange.js';
import { useSite } from '../support/site.js';

const site = useSite('harbor', { config: { mustUsePlugins: ['pressgate:seo'] } });
const HOME = 'https://harbor.example';

function add(input, yoast = {}, type = 'post', meta = {}) {
  const entries = Object.entries(yoast).map(([key, value]) => [`_yoast_wpseo_${key}`, String(value)]);
  const ownMeta = { ...meta, ...Object.fromEntries(entries) };
  return createPost(site.system(), type, { title: 'Tides', status: 'publish', authorId: 1, ...input }, { ownMeta });
}
const seoOf = async ({ id }, fields, login) =>
  (await site.data(`{ contentNode(id: ${id}, idType: DATABASE_ID) { seo { ${fields} } } }`, {}, login)).contentNode.seo;
const store = (options) =>
  setOptions(site, Object.fromEntries(Object.entries(options).map(([name, value]) => [name, encodeStored(value)])));

beforeAll(() => setOptions(site, { blogname: 'Port &amp; Bay', blogdescription: '', blog_public: '1' }));

test("a site with no Yoast data gets Yoast's defaults", async () => {
  const post = await add(
    { content: 'word '.repeat(450), excerpt: 'In short.', date: '2020-06-01T10:00:00Z' },
    {},
    'page',
  );
  const fields = 'title metaDesc canonical metaRobotsNoindex opengraphDescription opengraphPublishedTime readingTime';
  expect(await seoOf(post, fields)).toEqual({
    title: 'Tides - Port & Bay',
    metaDesc: '',
    canonical: `${HOME}/tides/`,
    metaRobotsNoindex: 'index',
    opengraphDescription: 'In short.',
    opengraphPublishedTime: '2020-06-01T10:00:00+00:00',
    readingTime: 3,
  });
  expect((await site.data('{ seo { meta { homepage { title } } } }')).seo.meta.homepage.title).toBe('Port & Bay');
});

test("templates are filled in, and a post's own values win over them", async () => {
  const top = await createTerm(site.system(), 'category', { name: 'Sea' });
  const main = await createTerm(site.system(), 'category', { name: 'Waves', parentId: top.id });
  await store({
    wpseo_titles: {
      separator: 'sc-pipe',
      'title-post': '%%title%% %%sep%% %%unknown%% %%sep%% %%primary_category%% %%sep%% %%sitename%%',
      'metadesc-post': '%%excerpt%% %%cf_mood%%%%cf__note%%',
      'post_types-post-maintax': 'category',
      'breadcrumbs-display-blog-page': false,
      'noindex-book': true,
      company_name: 'Port Ltd',
    },
    wpseo_taxonomy_meta: { category: { [main.id]: { wpseo_desc: 'All on %%term_title%%', wpseo_noindex: 'noindex' } } },
  });
  const terms = { category: { terms: [{ id: top.id }, { id: main.id }] } };
  const meta = { mood: 'calm', _note: 'protected' };
  const post = await add(
    { title: '100%%sitename%%', content: 'Low water.', terms },
    { primary_category: main.id },
    'post',
    meta,
  );
  expect(await seoOf(post, 'title metaDesc breadcrumbs { text }')).toEqual({
    title: '100%%sitename%% | Waves | Port & Bay',
    metaDesc: 'Low water. calm',
    breadcrumbs: ['Home', 'Sea', 'Waves', '100%%sitename%%'].map((text) => ({ text })),
  });

  const yoast = {
    title: 'Own %%title%%',
    canonical: 'https://other.example/a',
    'meta-robots-noindex': 2,
    is_cornerstone: 1,
  };
  const fields = 'title canonical metaRobotsNoindex cornerstone';
  expect(Object.values(await seoOf(await add({}, yoast, 'book'), fields))).toEqual([
    'Own Tides',
    yoast.canonical,
    'index',
    true,
  ]);
  expect(await seoOf(await add({}, {}, 'book'), fields)).toMatchObject({ canonical: '', metaRobotsNoindex: 'noindex' });

  const { category } = await site.data(
    `{ category(id: ${main.id}, idType: DATABASE_ID) { seo { title metaDesc metaRobotsNoindex } } }`,
  );
  expect(Object.values(category.seo)).toEqual(['Waves Archives | Port & Bay', 'All on Waves', 'noindex']);
});

test('the head has the featured image and the graph, with all text escaped', async () => {
  const { databaseId } = await upload(site, await quarters(80, 40).jpeg().toBuffer(), 'shared.jpg');
  const yoast = { metadesc: 'Say "hi" &lt;b&gt;', canonical: 'javascript:void(0)' };
  const post = await add({ title: 'A &lt;/script&gt; tag', slug: 'tag', featuredImageId: databaseId }, yoast, 'page');
  const { fullHead, schema, opengraphImage } = await seoOf(
    post,
    'fullHead schema { raw } opengraphImage { databaseId }',
  );
  expect(opengraphImage).toEqual({ databaseId });
  expect(fullHead).toContain('<title>A &lt;/script&gt; tag | Port &amp; Bay</title>');
  expect(fullHead).toContain('<meta name="description" content="Say &quot;hi&quot; &lt;b&gt;" />');
  expect(fullHead).toContain(`<link rel="canonical" href="${HOME}/tag/" />`);
  expect(fullHead).toContain('<meta property="og:image:width" content="80" />');
  expect(fullHead.match(/<\/script>/g)).toHaveLength(1);
  const graph = JSON.parse(schema.raw)['@graph'];
  expect(graph.map((node) => node['@type'])).toEqual(['WebPage', 'BreadcrumbList', 'WebSite', 'Organization']);
  expect(graph[0].name).toBe('A </script> tag | Port & Bay');
});

test('protected text, and a parent that is a draft, are shown only to those who may read them', async () => {
  const parent = await add({ title: 'Unannounced', slug: 'parent', status: 'draft' }, {}, 'page');
  const input = { parentId: parent.id, password: 'word', content: 'Classified', excerpt: 'Classified' };
  const post = await add(input, { metadesc: '%%excerpt%% %%cf_mood%% %%parent_title%%' }, 'page', {
    mood: 'Classified',
  });
  const fields = 'metaDesc opengraphDescription fullHead readingTime breadcrumbs { text }';
  expect(JSON.stringify(await seoOf(post, fields))).not.toMatch(/Classified|Unannounced|wordCount|"readingTime":\d/);
  expect((await seoOf(post, fields, 'admin')).metaDesc).toBe('Classified Classified Unannounced');
});

test('the root gives the settings of the site and of each type', async () => {
  await store({
    wpseo: { googleverify: 'g-1' },
    wpseo_social: { twitter_site: 'port', other_social_urls: ['https://social.example/port'] },
    'wpseo-premium-redirects-base': [{ origin: 'old', url: 'new', type: 301, format: 'plain' }],
  });
  const data = await site.data(`{
    seo {
      webmaster { googleVerify } social { twitter { username cardType } otherSocials } redirects { origin target type }
      schema { companyName } taxonomyArchives { genre { archive { metaRobotsNoindex } } }
      contentTypes { book { metaRobotsNoindex archive { archiveLink } } page { archive { hasArchive } } }
    }
    contentType(id: "book", idType: NAME) { seo { schemaType } }
  }`);
  expect(data.seo).toEqual({
    webmaster: { googleVerify: 'g-1' },
    social: {
      twitter: { username: 'port', cardType: 'summary_large_image' },
      otherSocials: ['https://social.example/port'],
    },
    redirects: [{ origin: 'old', target: 'new', type: 301 }],
    schema: { companyName: 'Port Ltd' },
    taxonomyArchives: { genre: { archive: { metaRobotsNoindex: false } } },
    contentTypes: {
      book: { metaRobotsNoindex: true, archive: { archiveLink: `${HOME}/book/` } },
      page: { archive: { hasArchive: false } },
    },
  });
  expect(data.contentType.seo.schemaType).toBe('WebPage');
});

test('users, products and media have it too', async () => {
  const { users, products, mediaItems } = await site.data(`{
    users { nodes { name seo { title schema { pageType } social { linkedIn } } } }
    products { nodes { name seo { title } } } mediaItems { nodes { seo { title } } }
  }`);
  const [{ name, seo }] = users.nodes;
  expect(seo).toMatchObject({ title: `${name}, Author at Port & Bay`, schema: { pageType: ['ProfilePage'] } });
  expect(products.nodes[0].seo.title).toBe(`${products.nodes[0].name} | Port & Bay`);
  expect(mediaItems.nodes[0].seo.title).toContain('Port & Bay');
});

test('every field answers, for every kind of content on the site', async () => {
  const scope = site.system();
  const schema = createSchema(scope.site, pluginsOf(scope.config));
  function everything(type) {
    if (!isObjectType(type)) return '';
    if (type.name === 'MediaItem') return '{ id }';
    const fields = Object.values(type.getFields()).map((field) => field.name + everything(getNamedType(field.type)));
    return `{ ${fields.join(' ')} }`;
  }
  const seo = (name) => `seo ${everything(schema.getType(name))}`;
  for (const [list, type] of Object.entries({ contentNodes: 'PostTypeSEO', terms: 'TaxonomySEO', users: 'SEOUser' })) {
    const { nodes } = (await site.data(`{ ${list}(first: 100) { nodes { ${seo(type)} } } }`))[list];
    expect(nodes.length).toBeGreaterThan(1);
    expect(nodes.filter((node) => !node.seo.fullHead.includes('Port &amp; Bay</title>')).length).toBeLessThan(2);
    expect(JSON.stringify(nodes)).not.toMatch(/undefined|Invalid DateTime|\[object/);
  }
  const { breadcrumbs, contentTypes } = (await site.data(`{ ${seo('SEOConfig')} }`)).seo;
  expect([breadcrumbs.homeText, contentTypes.post.archive.hasArchive]).toEqual(['Home', true]);
});

test('the number of statements does not grow with the number of posts', async () => {
  const { databaseId } = await upload(site, await quarters(40, 40).jpeg().toBuffer(), 'many.jpg');
  for (let made = 0; made < 30; made++) await add({ title: `Many ${made}`, featuredImageId: databaseId });
  async function statementsFor(first) {
    const before = site.statements.length;
    await site.data(`{ posts(first: ${first}, where: { search: "Many" }) { nodes { seo { fullHead } } } }`);
    return site.statements.length - before;
  }
  const few = await statementsFor(3);
  expect(await statementsFor(30)).toBeLessThanOrEqual(few + 2);
});
