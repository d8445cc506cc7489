import type { PluginContext, PluginSchemaBuilder, PostType, Taxonomy } from '../../index.js';
import { RAW } from './node-fields.js';
import { shape, type Fields } from './shape.js';
import { contentTypeValues, siteValues, taxonomyValues } from './site-values.js';
import type { Site } from './stored.js';

const TEXTS: Fields = { title: 'The title.', description: 'The description.' };
const PROFILE: Fields = { url: "The address of the site's profile." };
const APPEARANCE: Fields = {
  title: 'The title.',
  metaDesc: 'The description for search results.',
  metaRobotsNoindex: ['Boolean', 'Whether search engines are asked to leave it out.'],
};

/** `seo` on the root and on content types. */
export function defineSiteFields(builder: PluginSchemaBuilder, site: Site): void {
  const part = (name: string, description: string, fields: Fields): [string, string] => [
    shape(builder, name, description, fields),
    description,
  ];

  /** A type with one field for each post type or taxonomy. */
  function forEach<Kind extends PostType | Taxonomy>(
    [name, description]: [string, string],
    kinds: ReadonlyMap<string, Kind>,
    type: 'JSON',
    valuesOf: (context: PluginContext, kind: Kind) => unknown,
  ): [string, string] {
    const ref = builder.objectRef<object>(name).implement({ description });
    for (const kind of kinds.values()) {
      const field = kind.graphql?.single.replace(/^./, (letter) => letter.toLowerCase());
      if (!field) continue;
      builder.objectField(ref, field, (t) =>
        t.field({
          type,
          description: `For ${kind.label}.`,
          resolve: (_all, _args, context) => valuesOf(context, kind),
        }),
      );
    }
    return [name, description];
  }

  const ofType = shape(builder, 'SEOContentType', 'How the posts of one type appear in search results.', {
    ...APPEARANCE,
    schemaType: 'Their schema.org type as pages.',
    schema: part('SEOPageInfoSchema', "The structured data of the type's archive.", RAW),
    archive: part('SEOContentTypeArchive', "The list of the type's posts.", {
      ...APPEARANCE,
      hasArchive: ['Boolean', 'Whether there is one. If not, the other fields are null.'],
      archiveLink: 'Its address.',
      metaRobotsNofollow: ['Boolean', 'Whether search engines are asked not to follow its links.'],
      metaRobotsIndex: '"index" or "noindex".',
      metaRobotsFollow: '"follow" or "nofollow".',
      breadcrumbTitle: 'Its name in breadcrumbs.',
      fullHead: 'Escaped HTML for the head of the page.',
    }),
  });
  const ofTaxonomy = shape(builder, 'SEOTaxonomyType', 'How the terms of one taxonomy appear in search results.', {
    archive: part('SEOTaxonomyTypeArchive', "The settings for its terms' archives.", APPEARANCE),
  });
  builder.enumType('SEOCardType', {
    description: 'A kind of card on Twitter.',
    values: {
      summary: { description: 'With a small image.' },
      summary_large_image: { description: 'With a wide image.' },
    },
  });
  shape(builder, 'SEORedirect', 'A redirect from Yoast SEO Premium, for the front end to follow.', {
    origin: 'The old path, or a pattern.',
    target: 'Where it leads.',
    type: ['Int', 'The HTTP status.'],
    format: '"plain" or "regex".',
  });
  const defaultImage = ['MediaItem', 'The image for pages that have none.'] as const;

  const config = shape(builder, 'SEOConfig', "The site's search and sharing settings.", {
    meta: part('SEOGlobalMeta', 'The texts of pages that are no post or term.', {
      homepage: part('SEOGlobalMetaHome', 'The texts of a home page that lists posts.', TEXTS),
      author: part('SEOGlobalMetaAuthor', "The texts of authors' archives.", TEXTS),
      date: part('SEOGlobalMetaDate', 'The texts of date archives.', TEXTS),
      config: part('SEOGlobalMetaConfig', 'What all titles share.', { separator: 'What stands between their parts.' }),
      notFound: part('SEOGlobalMeta404', 'The texts for an address that has no page.', {
        title: 'The title.',
        breadcrumb: 'Its name in breadcrumbs.',
      }),
    }),
    schema: part('SEOSchema', 'What structured data says of the site.', {
      companyOrPerson: 'Whether the site stands for a "company" or a "person".',
      companyName: "The company's name.",
      personName: "The person's name.",
      companyLogo: ['MediaItem', "The company's logo."],
      personLogo: ['MediaItem', "The person's picture."],
      logo: ['MediaItem', 'Whichever of the two applies.'],
      siteName: "The site's name for search engines.",
      wordpressSiteName: "The site's title.",
      siteUrl: 'The address of the WordPress installation.',
      homeUrl: "The site's address.",
      inLanguage: 'Its language, such as "en-US".',
    }),
    webmaster: part('SEOWebmaster', 'The codes that prove to search engines who owns the site.', {
      baiduVerify: 'For Baidu.',
      googleVerify: 'For Google.',
      msVerify: 'For Bing.',
      yandexVerify: 'For Yandex.',
    }),
    social: part('SEOSocial', "The site's profiles elsewhere.", {
      facebook: part('SEOSocialFacebook', 'The site on Facebook.', { ...PROFILE, defaultImage }),
      twitter: part('SEOSocialTwitter', 'The site on Twitter.', {
        username: 'Its handle.',
        cardType: ['SEOCardType', 'The kind of card for its pages.'],
      }),
      instagram: part('SEOSocialInstagram', 'The site on Instagram.', PROFILE),
      linkedIn: part('SEOSocialLinkedIn', 'The site on LinkedIn.', PROFILE),
      mySpace: part('SEOSocialMySpace', 'The site on Myspace.', PROFILE),
      pinterest: part('SEOSocialPinterest', 'The site on Pinterest.', {
        ...PROFILE,
        metaTag: 'Its proof of ownership.',
      }),
      youTube: part('SEOSocialYoutube', 'The site on YouTube.', PROFILE),
      wikipedia: part('SEOSocialWikipedia', 'The site on Wikipedia.', PROFILE),
      otherSocials: [['String'], 'The addresses of further profiles.'],
    }),
    breadcrumbs: part('SEOBreadcrumbs', 'How breadcrumbs are shown.', {
      enabled: ['Boolean', 'Whether they are.'],
      boldLast: ['Boolean', 'Whether the last one is bold.'],
      showBlogPage: ['Boolean', "Whether the blog's page comes before a post."],
      notFoundText: 'The text for an address that has no page.',
      archivePrefix: "What comes before an archive's name.",
      homeText: 'The name of the home page.',
      prefix: 'What comes before them all.',
      searchPrefix: 'What comes before the words of a search.',
      separator: 'What stands between them.',
    }),
    redirects: [['SEORedirect'], 'The imported redirects.'],
    openGraph: part('SEOOpenGraph', 'The settings for sharing.', {
      defaultImage,
      frontPage: part('SEOOpenGraphFrontPage', 'How the home page is shared.', {
        ...TEXTS,
        image: ['MediaItem', 'The image.'],
      }),
    }),
    contentTypes: forEach(
      ['SEOContentTypes', 'The settings of each post type.'],
      site.postTypes,
      ofType,
      contentTypeValues,
    ),
    taxonomyArchives: forEach(
      ['SEOTaxonomyTypes', 'The settings of each taxonomy.'],
      site.taxonomies,
      ofTaxonomy,
      taxonomyValues,
    ),
  });

  builder.queryField('seo', (t) =>
    t.field({
      type: config,
      description: "The site's search and sharing settings.",
      resolve: (_root, _args, context) => siteValues(context),
    }),
  );
  builder.objectField('ContentType', 'seo', (t) =>
    t.field({
      type: ofType,
      description: 'How its posts and its archive appear in search results.',
      resolve: (type, _args, context) => contentTypeValues(context, type),
    }),
  );
}
