import type { PluginContext, PostType, Taxonomy } from '../../index.js';
import { archivePage } from './archive-pages.js';
import { followRule, fullHead, indexRule } from './full-head.js';
import { imageOf } from './page.js';
import {
  appearance,
  at,
  cardTypeOf,
  isOn,
  languageTagOf,
  listOf,
  plain,
  separatorOf,
  siteNameOf,
  social,
  textOf,
} from './stored.js';
import { publisherOf, structuredData } from './structured-data.js';
import { fill, variablesFrom } from './templates.js';

export async function contentTypeValues(context: PluginContext, type: PostType): Promise<object> {
  const setting = (name: string): string => appearance(context.site, `${name}-${type.name}`);
  const variables = variablesFrom({ title: type.label, pt_plural: type.label });
  const page = await archivePage(context, type);
  const raw = page.url ? await structuredData(context, page) : undefined;
  return {
    title: fill(context, setting('title'), variables),
    metaDesc: fill(context, setting('metadesc'), variables),
    metaRobotsNoindex: isOn(setting('noindex')),
    schemaType: setting('schema-page-type'),
    schema: { raw },
    archive: raw
      ? {
          hasArchive: true,
          archiveLink: page.url,
          title: page.title,
          metaDesc: page.description,
          metaRobotsNoindex: page.noindex,
          metaRobotsNofollow: page.nofollow,
          metaRobotsIndex: indexRule(page),
          metaRobotsFollow: followRule(page),
          breadcrumbTitle: page.breadcrumbs.at(-1)?.text,
          fullHead: fullHead(context.site, page, raw),
        }
      : { hasArchive: false },
  };
}

export function taxonomyValues(context: PluginContext, taxonomy: Taxonomy): object {
  const setting = (name: string): string => appearance(context.site, `${name}-tax-${taxonomy.name}`);
  const variables = variablesFrom({ term_title: taxonomy.label });
  return {
    archive: {
      title: fill(context, setting('title'), variables),
      metaDesc: fill(context, setting('metadesc'), variables),
      metaRobotsNoindex: isOn(setting('noindex')),
    },
  };
}

/** Each value is picked by name, since Yoast's options also hold access tokens. */
export async function siteValues(context: PluginContext): Promise<object> {
  const { site } = context;
  const setting = (key: string): string => appearance(site, key);
  const filled = (key: string): string => fill(context, setting(key));
  const texts = (name: string): object => ({
    title: filled(`title-${name}-wpseo`),
    description: filled(`metadesc-${name}-wpseo`),
  });
  const crumb = (key: string): string => plain(setting(`breadcrumbs-${key}`));
  const code = (key: string): string => textOf(at(site.optionValue('wpseo'), key));
  const profile = (network: string): object => ({ url: social(site, `${network}_url`) });
  const [who, defaultImage, frontImage] = await Promise.all([
    publisherOf(context),
    imageOf(context, social(site, 'og_default_image_id')),
    imageOf(context, setting('open_graph_frontpage_image_id')),
  ]);

  return {
    meta: {
      homepage: texts('home'),
      author: texts('author'),
      date: texts('archive'),
      config: { separator: separatorOf(site) },
      notFound: { title: filled('title-404-wpseo'), breadcrumb: crumb('404crumb') },
    },
    schema: {
      companyOrPerson: setting('company_or_person'),
      companyName: who.companyName,
      personName: who.personName,
      companyLogo: who.companyLogo?.attachment,
      personLogo: who.personLogo?.attachment,
      logo: (who.isPerson ? who.personLogo : who.companyLogo)?.attachment,
      siteName: plain(setting('website_name')) || siteNameOf(site),
      wordpressSiteName: siteNameOf(site),
      siteUrl: site.option('siteurl') || site.home,
      homeUrl: site.home,
      inLanguage: languageTagOf(site),
    },
    webmaster: {
      baiduVerify: code('baiduverify'),
      googleVerify: code('googleverify'),
      msVerify: code('msverify'),
      yandexVerify: code('yandexverify'),
    },
    social: {
      facebook: { url: social(site, 'facebook_site'), defaultImage: defaultImage?.attachment },
      twitter: { username: social(site, 'twitter_site'), cardType: cardTypeOf(site) },
      instagram: profile('instagram'),
      linkedIn: profile('linkedin'),
      mySpace: profile('myspace'),
      pinterest: { ...profile('pinterest'), metaTag: social(site, 'pinterestverify') },
      youTube: profile('youtube'),
      wikipedia: profile('wikipedia'),
      otherSocials: listOf(at(site.optionValue('wpseo_social'), 'other_social_urls')).map(textOf),
    },
    breadcrumbs: {
      enabled: isOn(crumb('enable')),
      boldLast: isOn(crumb('boldlast')),
      showBlogPage: isOn(crumb('display-blog-page')),
      notFoundText: crumb('404crumb'),
      archivePrefix: crumb('archiveprefix'),
      homeText: crumb('home'),
      prefix: crumb('prefix'),
      searchPrefix: crumb('searchprefix'),
      separator: crumb('sep'),
    },
    redirects: listOf(site.optionValue('wpseo-premium-redirects-base')).map((redirect) => ({
      origin: textOf(at(redirect, 'origin')),
      target: textOf(at(redirect, 'url')),
      type: Number(at(redirect, 'type')) || undefined,
      format: textOf(at(redirect, 'format')),
    })),
    openGraph: {
      defaultImage: defaultImage?.attachment,
      frontPage: {
        title: filled('open_graph_frontpage_title'),
        description: filled('open_graph_frontpage_desc'),
        image: frontImage?.attachment,
      },
    },
    // The fields of these two have resolvers of their own.
    contentTypes: {},
    taxonomyArchives: {},
  };
}
