import { DateTime } from 'luxon';
import type { PluginContext, Post, Term } from '../../index.js';
import { archiveCrumb, termCrumbs } from './archive-pages.js';
import { pageOf, type Crumb, type Page } from './page.js';
import { appearance, isOn, plain, webAddress } from './stored.js';
import { longDate, variablesFrom, type Variables } from './templates.js';

const EXCERPT_LETTERS = 156;

export type Own = (key: string) => string;

/** A post's page, and the Yoast meta that it was made from. */
export async function postPage(context: PluginContext, post: Post): Promise<[Page, Own]> {
  const { site } = context;
  const [meta, url, name, excerpt, terms, ancestors, author] = await Promise.all([
    context.getMeta('post', post.id),
    context.linkOf(post),
    titleOf(context, post),
    context.render(post, 'excerpt'),
    context.termsOf(post),
    context.ancestorsOf(post),
    context.getUser(post.authorId),
  ]);
  const own: Own = (key) => meta.text(`_yoast_wpseo_${key}`) ?? '';
  const isLocked = context.isLocked(post);
  const termsIn = (taxonomy: string): Term[] => terms.filter((term) => term.taxonomy === taxonomy);
  const namesIn = (taxonomy: string): string =>
    termsIn(taxonomy)
      .map((term) => plain(term.name))
      .join(', ');
  const primaryIn = (taxonomy: string): Term | undefined =>
    termsIn(taxonomy).find(({ id }) => String(id) === own(`primary_${taxonomy}`)) ?? termsIn(taxonomy)[0];

  const [parents, trail, authorUrl, authorMeta] = await Promise.all([
    Promise.all(ancestors.map((ancestor) => postCrumb(context, ancestor))),
    trailOf(
      context,
      post,
      ancestors.length > 0 ? undefined : primaryIn(appearance(site, `post_types-${post.type}-maintax`)),
    ),
    author && context.linkOf(author),
    author && context.getMeta('user', author.id),
  ]);
  const summary = plain(excerpt ?? '');
  const date = DateTime.fromSQL(post.date, { zone: site.zone });
  const modified = DateTime.fromSQL(post.modified, { zone: site.zone });
  const type = site.postTypes.get(post.type);
  const known = variablesFrom({
    title: name,
    id: String(post.id),
    excerpt: post.excerpt ? summary : shorten(summary),
    excerpt_only: post.excerpt ? summary : '',
    caption: post.excerpt ? summary : '',
    parent_title: ancestors[0]?.id === post.parentId ? parents[0]?.text : '',
    name: plain(author?.displayName ?? ''),
    category: namesIn('category'),
    tag: namesIn('post_tag'),
    primary_category: plain(primaryIn(post.type === 'product' ? 'product_cat' : 'category')?.name ?? ''),
    focuskw: plain(own('focuskw')),
    pt_single: type?.graphql?.single.replace(/^./, (letter) => letter.toUpperCase()),
    pt_plural: type?.label,
    post_year: post.date.slice(0, 4),
    permalink: url,
  });
  const variables: Variables = (variable) => {
    if (variable === 'date' || variable === 'modified') return longDate(site, variable === 'date' ? date : modified);
    if (variable.startsWith('ct_')) return namesIn(variable.slice(3));
    // Any writer can edit a template, and must not be able to read protected meta through it.
    if (/^cf_[^_]/.test(variable)) return isLocked ? '' : plain(meta.text(variable.slice(3)) ?? '');
    return known(variable);
  };

  const isPublic = post.status === 'publish' || post.type === 'attachment';
  const robots = own('meta-robots-noindex');
  const page = await pageOf(context, {
    url,
    name,
    template: post.type,
    own,
    variables,
    noindex: !isPublic || robots === '1' ? true : robots === '2' ? false : undefined,
    summary,
    imageId: post.type === 'attachment' ? post.id : Number(meta.text('_thumbnail_id')),
    trail: [...trail, ...parents.toReversed()],
  });
  const pageType = own('schema_page_type') || appearance(site, `schema-page-type-${post.type}`) || 'WebPage';
  const articleType = own('schema_article_type') || appearance(site, `schema-article-type-${post.type}`) || 'None';
  const article = {
    types: articleType === 'None' ? [] : [...new Set(['Article', articleType])],
    headline: name,
    published: inUtc(date),
    modified: inUtc(modified),
    words: isLocked ? undefined : countWords(post.content),
    author: author && {
      name: plain(author.displayName),
      url: authorUrl ?? '',
      facebook: webAddress(authorMeta?.text('facebook') ?? '', 'https://www.facebook.com'),
    },
  };
  const openGraphType = url === `${site.home}/` ? 'website' : 'article';
  return [{ ...page, openGraphType, pageTypes: [...new Set(['WebPage', pageType])], article }, own];
}

const titleOf = async (context: PluginContext, post: Post): Promise<string> =>
  plain((await context.render(post, 'title')) ?? '');

async function postCrumb(context: PluginContext, post: Post): Promise<Crumb> {
  const [meta, title, url] = await Promise.all([
    context.getMeta('post', post.id),
    titleOf(context, post),
    context.linkOf(post),
  ]);
  return { text: plain(meta.text('_yoast_wpseo_bctitle') ?? '') || title, url };
}

/** The blog's page or the type's archive, and then the main term with its ancestors. */
async function trailOf(context: PluginContext, post: Post, mainTerm: Term | undefined): Promise<Crumb[]> {
  const [list, terms] = await Promise.all([
    post.type === 'post' ? blogCrumb(context) : archiveCrumb(context, post.type),
    mainTerm ? termCrumbs(context, mainTerm) : [],
  ]);
  return list ? [list, ...terms] : terms;
}

async function blogCrumb(context: PluginContext): Promise<Crumb | undefined> {
  const { site } = context;
  const isShown = site.option('show_on_front') === 'page' && isOn(appearance(site, 'breadcrumbs-display-blog-page'));
  const page = isShown ? await context.getPost(Number(site.option('page_for_posts')) || 0) : undefined;
  return page && postCrumb(context, page);
}

const inUtc = (date: DateTime): string =>
  date.isValid ? `${date.toUTC().toISO({ suppressMilliseconds: true, includeOffset: false })}+00:00` : '';

const countWords = (html: string): number => plain(html.replace(/\[[^[\]]*\]/g, ' ')).match(/\S+/g)?.length ?? 0;

function shorten(text: string): string {
  const letters = Array.from(text);
  if (letters.length <= EXCERPT_LETTERS) return text;
  return letters.slice(0, EXCERPT_LETTERS).join('').replace(/ \S*$/, '');
}
