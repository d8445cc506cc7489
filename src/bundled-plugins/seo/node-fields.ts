import type { PluginContext, PluginSchemaBuilder } from '../../index.js';
import { termPage, termValues, userPage } from './archive-pages.js';
import { followRule, fullHead, indexRule } from './full-head.js';
import type { Page, Subject } from './page.js';
import { postPage } from './post-page.js';
import { shape, type Fields } from './shape.js';
import { cardTypeOf, isOn, localeOf, plain, siteNameOf, social } from './stored.js';
import { structuredData } from './structured-data.js';

const WORDS_A_MINUTE = 200;
const NETWORKS = 'facebook twitter instagram linkedIn mySpace pinterest youTube soundCloud wikipedia'.split(' ');
const FIELD_DESCRIPTION = 'What search engines and social networks are told about it.';

export const RAW: Fields = { raw: 'The schema.org graph as JSON-LD, safe inside a script element.' };
const TYPED: Fields = {
  ...RAW,
  pageType: [['String'], 'Its schema.org types as a page.'],
  articleType: [['String'], 'Its schema.org types as an article.'],
};

const OF_ANY_PAGE: Fields = {
  title: 'The text for its title element.',
  metaDesc: 'The description for search results.',
  canonical: 'Its preferred address. Empty if it is not to be indexed.',
  metaRobotsNoindex: '"index" or "noindex".',
  metaRobotsNofollow: '"follow" or "nofollow".',
  opengraphTitle: 'The title when it is shared.',
  opengraphDescription: 'The description when it is shared.',
  opengraphImage: ['MediaItem', 'The image when it is shared.'],
  twitterTitle: 'A title for Twitter alone, if one is set.',
  twitterDescription: 'A description for Twitter alone, if one is set.',
  twitterImage: ['MediaItem', 'An image for Twitter alone, if one is set.'],
  fullHead: 'All of this as escaped HTML, for the head of the page.',
};

const OF_CONTENT: Fields = {
  ...OF_ANY_PAGE,
  focuskw: 'The phrase that it should be found by.',
  metaKeywords: 'The keywords that old versions of Yoast SEO stored.',
  cornerstone: ['Boolean', 'Whether it is marked as one of the most important pages.'],
  breadcrumbs: [['SEOPostTypeBreadcrumbs'], 'The way to it from the home page.'],
  opengraphUrl: 'The address when it is shared.',
  opengraphSiteName: "The site's name.",
  opengraphType: 'Its Open Graph type.',
  opengraphAuthor: "The author's Facebook page.",
  opengraphPublisher: "The site's Facebook page.",
  opengraphPublishedTime: 'When it was published, in UTC.',
  opengraphModifiedTime: 'When it was last changed, in UTC.',
  twitterCardType: 'The kind of card on Twitter.',
};

async function valuesOf(context: PluginContext, page: Page, own: Subject['own'] = () => ''): Promise<object> {
  const { site } = context;
  const { openGraph, twitter, article } = page;
  const raw = await structuredData(context, page);
  return {
    title: page.title,
    metaDesc: page.description,
    canonical: page.canonical,
    metaRobotsNoindex: indexRule(page),
    metaRobotsNofollow: followRule(page),
    focuskw: plain(own('focuskw')),
    metaKeywords: plain(own('metakeywords')),
    cornerstone: isOn(own('is_cornerstone')),
    breadcrumbs: page.breadcrumbs,
    breadcrumbTitle: page.breadcrumbs.at(-1)?.text,
    opengraphTitle: openGraph.title,
    opengraphDescription: openGraph.description,
    opengraphImage: openGraph.picture?.attachment,
    opengraphUrl: page.canonical || page.url,
    opengraphSiteName: siteNameOf(site),
    opengraphType: page.openGraphType,
    opengraphAuthor: article?.author?.facebook ?? '',
    opengraphPublisher: social(site, 'facebook_site'),
    opengraphPublishedTime: article?.published ?? '',
    opengraphModifiedTime: article?.modified ?? '',
    twitterTitle: twitter.title,
    twitterDescription: twitter.description,
    twitterImage: twitter.picture?.attachment,
    twitterCardType: cardTypeOf(site),
    readingTime: article?.words && Math.ceil(article.words / WORDS_A_MINUTE),
    schema: { raw, pageType: page.pageTypes, articleType: article?.types ?? [] },
    fullHead: fullHead(site, page, raw),
  };
}

/** `seo` on content, terms and users. */
export function defineNodeFields(builder: PluginSchemaBuilder): void {
  shape(builder, 'SEOPostTypeBreadcrumbs', 'One step on the way to a page.', {
    text: 'Its name.',
    url: 'Its address.',
  });
  const schemaField = (name: string, fields: Fields): Fields => ({
    schema: [shape(builder, name, 'Structured data.', fields), 'Its structured data.'],
  });

  const ofPost = shape(builder, 'PostTypeSEO', 'The search and sharing data of a post of any type.', {
    ...OF_CONTENT,
    ...schemaField('SEOPostTypeSchema', TYPED),
    readingTime: ['Float', 'The minutes that it takes to read. Null if a password hides its text.'],
  });
  builder.interfaceField('ContentNode', 'seo', (t) =>
    t.field({
      type: ofPost,
      description: FIELD_DESCRIPTION,
      resolve: async (post, _args, context) => valuesOf(context, ...(await postPage(context, post))),
    }),
  );

  const ofTerm = shape(builder, 'TaxonomySEO', "The search and sharing data of a term's archive.", {
    ...OF_CONTENT,
    ...schemaField('SEOTaxonomySchema', RAW),
  });
  builder.interfaceField('TermNode', 'seo', (t) =>
    t.field({
      type: ofTerm,
      description: FIELD_DESCRIPTION,
      resolve: async (term, _args, context) =>
        valuesOf(context, await termPage(context, term), termValues(context.site, term)),
    }),
  );

  const profiles = Object.fromEntries(NETWORKS.map((name) => [name, 'Their profile on this network.']));
  const ofUser = shape(builder, 'SEOUser', "The search and sharing data of an author's archive.", {
    ...OF_ANY_PAGE,
    ...schemaField('SEOUserSchema', TYPED),
    breadcrumbTitle: 'Its name in breadcrumbs.',
    language: 'The language of the site, such as "en".',
    region: 'The region of the site, such as "US".',
    social: [shape(builder, 'SEOUserSocial', "An author's profiles elsewhere.", profiles), 'Their profiles elsewhere.'],
  });
  builder.objectField('User', 'seo', (t) =>
    t.field({
      type: ofUser,
      description: FIELD_DESCRIPTION,
      async resolve(user, _args, context) {
        const [page, meta] = await Promise.all([userPage(context, user), context.getMeta('user', user.id)]);
        const [language, region] = localeOf(context.site).split('_');
        const links = Object.fromEntries(NETWORKS.map((name) => [name, meta.text(name.toLowerCase()) ?? '']));
        return { ...(await valuesOf(context, page)), language, region, social: links };
      },
    }),
  );
}
