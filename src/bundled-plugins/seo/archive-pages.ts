import type { PluginContext, PostType, Term, User } from '../../index.js';
import { pageOf, type Crumb, type Page, type Subject } from './page.js';
import { appearance, at, isOn, plain, textOf, type Site } from './stored.js';
import { variablesFrom } from './templates.js';

/** Yoast keeps the values of all terms in one option, and calls one of them by another name there. */
export const termValues =
  (site: Site, term: Term): Subject['own'] =>
  (key) =>
    textOf(
      at(site.optionValue('wpseo_taxonomy_meta'), term.taxonomy, term.id, `wpseo_${key === 'metadesc' ? 'desc' : key}`),
    );

/** The term's ancestors from the top, and then the term. */
export async function termCrumbs(context: PluginContext, term: Term): Promise<Crumb[]> {
  const line = [term, ...(await context.ancestorsOf(term))].reverse();
  return Promise.all(
    line.map(async (each) => ({
      text: plain(termValues(context.site, each)('bctitle') || each.name),
      url: await context.linkOf(each),
    })),
  );
}

export async function termPage(context: PluginContext, term: Term): Promise<Page> {
  const own = termValues(context.site, term);
  const [url, crumbs] = await Promise.all([context.linkOf(term), termCrumbs(context, term)]);
  const name = plain(term.name);
  const summary = plain(term.description);
  const page = await pageOf(context, {
    url,
    name,
    template: `tax-${term.taxonomy}`,
    own,
    variables: variablesFrom({
      ...{ term_title: name, title: name, category: name, tag: name },
      ...{ term_description: summary, category_description: summary, tag_description: summary },
      term_hierarchy: crumbs.map(({ text }) => text).join(' - '),
      focuskw: plain(own('focuskw')),
      permalink: url,
    }),
    noindex: ['index', 'noindex'].includes(own('noindex')) ? own('noindex') === 'noindex' : undefined,
    summary,
    trail: crumbs.slice(0, -1),
  });
  return { ...page, openGraphType: 'article' };
}

export async function userPage(context: PluginContext, user: User): Promise<Page> {
  const [url, meta] = await Promise.all([context.linkOf(user), context.getMeta('user', user.id)]);
  const name = plain(user.displayName);
  const summary = plain(meta.text('description') ?? '');
  const page = await pageOf(context, {
    url,
    name,
    template: 'author-wpseo',
    own: (key) => meta.text(`wpseo_${key}`) ?? '',
    variables: variablesFrom({ name, user_description: summary, permalink: url }),
    noindex: isOn(meta.text('wpseo_noindex_author') ?? '') || undefined,
    summary,
    trail: [],
  });
  return { ...page, openGraphType: 'profile', pageTypes: ['ProfilePage'] };
}

const archiveName = (site: Site, type: PostType): string =>
  plain(appearance(site, `bctitle-ptarchive-${type.name}`)) || type.label;

export async function archiveCrumb(context: PluginContext, typeName: string): Promise<Crumb | undefined> {
  const type = context.site.postTypes.get(typeName);
  const url = type && (await context.archiveLinkOf(type));
  return type && url ? { text: archiveName(context.site, type), url } : undefined;
}

/** Its address is empty for a type that has no archive. That of posts is the blog, which has the home page's texts. */
export async function archivePage(context: PluginContext, type: PostType): Promise<Page> {
  return pageOf(context, {
    url: (await context.archiveLinkOf(type)) ?? '',
    name: archiveName(context.site, type),
    template: type.name === 'post' ? 'home-wpseo' : `ptarchive-${type.name}`,
    own: () => '',
    variables: variablesFrom({ pt_plural: type.label, title: type.label }),
    noindex: undefined,
    summary: plain(type.description ?? ''),
    trail: [],
  });
}
