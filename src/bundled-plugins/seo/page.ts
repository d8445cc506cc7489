import type { PluginContext, PluginImage } from '../../index.js';
import { appearance, plain, social, webAddress, type Site } from './stored.js';
import { fill, type Variables } from './templates.js';

export interface Crumb {
  readonly text: string;
  readonly url: string;
}

/** A picture that is known only by its address has no attachment. */
export type Picture = Pick<PluginImage, 'url'> & Partial<PluginImage>;

export interface Card {
  readonly title: string;
  readonly description: string;
  readonly picture: Picture | undefined;
}

/** What search engines and social networks are told about one address. All of its text is plain. */
export interface Page {
  readonly url: string;
  readonly title: string;
  readonly description: string;
  readonly canonical: string;
  readonly noindex: boolean;
  readonly nofollow: boolean;
  readonly moreRobots: readonly string[];
  readonly openGraphType: string;
  readonly openGraph: Card;
  /** Only what was set for Twitter, which otherwise reads Open Graph. */
  readonly twitter: Card;
  readonly breadcrumbs: readonly Crumb[];
  readonly pageTypes: readonly string[];
  readonly article?: Article;
}

export interface Article {
  /** Its schema.org types. Empty for a page that is not marked up as an article. */
  readonly types: readonly string[];
  readonly headline: string;
  readonly published: string;
  readonly modified: string;
  readonly words: number | undefined;
  readonly author: { readonly name: string; readonly url: string; readonly facebook: string } | undefined;
}

/** What posts, terms, users and archives each know of themselves. */
export interface Subject {
  readonly url: string;
  readonly name: string;
  /** The end of its templates' keys in Yoast's settings, such as `tax-category`. */
  readonly template: string;
  /** What an editor set for it alone, by the name that this has in a post's meta. */
  readonly own: (key: string) => string;
  readonly variables: Variables;
  readonly noindex: boolean | undefined;
  readonly summary: string;
  readonly imageId?: number;
  /** The crumbs between the home page and it. */
  readonly trail: readonly Crumb[];
}

export const homeCrumb = (site: Site): Crumb => ({
  text: plain(appearance(site, 'breadcrumbs-home')),
  url: `${site.home}/`,
});

export const imageOf = async (
  context: PluginContext,
  id: string | number | undefined,
): Promise<PluginImage | undefined> => (/^[1-9]\d{0,14}$/.test(String(id)) ? context.getImage(Number(id)) : undefined);

/** The editor's own values win over the templates, and those over what the subject says of itself. */
export async function pageOf(context: PluginContext, subject: Subject): Promise<Page> {
  const { site } = context;
  const { url, own, template } = subject;
  const filled = (text: string): string => fill(context, text, subject.variables);
  const setting = (name: string): string => appearance(site, `${name}-${template}`);
  const linked = (key: string): Picture | undefined => {
    const address = webAddress(own(key), site.home);
    return address ? { url: address } : undefined;
  };
  const [forTwitter, chosen, ...fallbacks] = await Promise.all(
    [
      own('twitter-image-id'),
      own('opengraph-image-id'),
      subject.imageId,
      setting('social-image-id'),
      social(site, 'og_default_image_id'),
    ].map((id) => imageOf(context, id)),
  );
  const title = filled(own('title')) || filled(setting('title'));
  const description = filled(own('metadesc')) || filled(setting('metadesc'));
  const noindex = site.option('blog_public') === '0' || (subject.noindex ?? setting('noindex') === '1');
  const home = homeCrumb(site);
  const last = { text: plain(own('bctitle')) || subject.name, url };

  return {
    url,
    title,
    description,
    canonical: noindex ? '' : webAddress(own('canonical'), site.home) || url,
    noindex,
    nofollow: site.option('blog_public') === '0' || own('meta-robots-nofollow') === '1',
    moreRobots: own('meta-robots-adv')
      .split(',')
      .filter((rule) => ['noimageindex', 'noarchive', 'nosnippet'].includes(rule)),
    openGraphType: 'website',
    openGraph: {
      title: filled(own('opengraph-title')) || title,
      description: filled(own('opengraph-description')) || description || subject.summary,
      picture: chosen ?? linked('opengraph-image') ?? fallbacks.find(Boolean),
    },
    twitter: {
      title: filled(own('twitter-title')),
      description: filled(own('twitter-description')),
      picture: forTwitter ?? linked('twitter-image'),
    },
    breadcrumbs: url === home.url ? [home] : [home, ...subject.trail.filter((crumb) => crumb.url !== home.url), last],
    pageTypes: ['CollectionPage'],
  };
}
