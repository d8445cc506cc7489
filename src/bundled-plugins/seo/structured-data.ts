import type { PluginContext, PluginImage } from '../../index.js';
import { imageOf, type Page, type Picture } from './page.js';
import { appearance, languageTagOf, plain, siteNameOf } from './stored.js';

/** Whom the site stands for. */
export interface Publisher {
  readonly isPerson: boolean;
  readonly companyName: string;
  readonly personName: string;
  readonly companyLogo: PluginImage | undefined;
  readonly personLogo: PluginImage | undefined;
}

export async function publisherOf(context: PluginContext): Promise<Publisher> {
  const setting = (key: string): string => appearance(context.site, key);
  const personId = Number.parseInt(setting('company_or_person_user_id'), 10);
  const [companyLogo, personLogo, person] = await Promise.all([
    imageOf(context, setting('company_logo_id')),
    imageOf(context, setting('person_logo_id')),
    personId > 0 ? context.getUser(personId) : undefined,
  ]);
  return {
    isPerson: setting('company_or_person') === 'person',
    companyName: plain(setting('company_name')),
    personName: plain(person?.displayName ?? setting('person_name')),
    companyLogo,
    personLogo,
  };
}

const imageObject = (picture: Picture | undefined): object | undefined =>
  picture && {
    '@type': 'ImageObject',
    url: picture.url,
    width: picture.width || undefined,
    height: picture.height || undefined,
  };

const oneOrMany = (types: readonly string[]): unknown => (types.length === 1 ? types[0] : types);

/** The page's schema.org graph as JSON-LD. It holds no `<`, so it is safe inside a script element. */
export async function structuredData(context: PluginContext, page: Page): Promise<string> {
  const { site } = context;
  const { url, article } = page;
  const { isPerson, ...who } = await publisherOf(context);
  const name = isPerson ? who.personName : who.companyName;
  const website = { '@id': `${site.home}/#website` };
  const publisher = name ? { '@id': `${site.home}/#${isPerson ? 'person' : 'organization'}` } : undefined;
  const breadcrumb = { '@id': `${url}#breadcrumb` };
  const inLanguage = languageTagOf(site);
  const common = {
    datePublished: article?.published,
    dateModified: article?.modified,
    image: imageObject(page.openGraph.picture),
    inLanguage,
  };
  const graph = [
    article?.types.length && {
      '@type': oneOrMany(article.types),
      '@id': `${url}#article`,
      headline: article.headline,
      mainEntityOfPage: { '@id': url },
      author: article.author && { '@type': 'Person', name: article.author.name, url: article.author.url },
      publisher,
      wordCount: article.words,
      ...common,
    },
    {
      '@type': oneOrMany(page.pageTypes),
      '@id': url,
      url,
      name: page.title,
      description: page.description || undefined,
      isPartOf: website,
      breadcrumb,
      ...common,
    },
    {
      '@type': 'BreadcrumbList',
      ...breadcrumb,
      itemListElement: page.breadcrumbs.map((crumb, index) => ({
        '@type': 'ListItem',
        position: index + 1,
        name: crumb.text,
        item: crumb.url,
      })),
    },
    {
      '@type': 'WebSite',
      ...website,
      url: `${site.home}/`,
      name: plain(appearance(site, 'website_name')) || siteNameOf(site),
      description: plain(site.option('blogdescription')),
      publisher,
      inLanguage,
    },
    publisher && {
      '@type': isPerson ? 'Person' : 'Organization',
      ...publisher,
      name,
      url: `${site.home}/`,
      ...(isPerson ? { image: imageObject(who.personLogo) } : { logo: imageObject(who.companyLogo) }),
    },
  ];
  return JSON.stringify({ '@context': 'https://schema.org', '@graph': graph.filter(Boolean) }).replaceAll(
    '<',
    '\\u003c',
  );
}
