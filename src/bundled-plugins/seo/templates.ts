import { DateTime } from 'luxon';
import type { PluginContext } from '../../index.js';
import { languageTagOf, plain, separatorOf, siteNameOf, type Site } from './stored.js';

/** The plain text of a variable, by its name without the percent signs. */
export type Variables = (name: string) => string | undefined;

export const variablesFrom =
  (values: Readonly<Record<string, string | undefined>>): Variables =>
  (name) =>
    Object.hasOwn(values, name) ? values[name] : undefined;

export const longDate = (site: Site, date: DateTime): string =>
  date.toLocaleString(DateTime.DATE_FULL, { locale: localeFor(site) });

function localeFor(site: Site): string {
  const tag = languageTagOf(site);
  return /^[a-z]{2,3}(-[A-Z]{2})?$/.test(tag) ? tag : 'en-US';
}

function siteVariable(context: PluginContext, name: string): string | undefined {
  const { site } = context;
  if (name === 'sitename') return siteNameOf(site);
  if (name === 'sitedesc') return plain(site.option('blogdescription'));
  if (!/^current(date|year|month|day)$/.test(name)) return undefined;
  const now = DateTime.now().setZone(site.zone).setLocale(localeFor(site));
  context.expireAnswer(now.endOf('day').toJSDate());
  if (name === 'currentdate') return longDate(site, now);
  return now.toFormat(name === 'currentyear' ? 'yyyy' : name === 'currentmonth' ? 'LLLL' : 'd');
}

/**
 * Fills in a template's `%%variables%%`, and gives plain text. One without a value is left out, and so is a separator
 * with nothing on one side. A value is never read as a template.
 */
export function fill(context: PluginContext, template: string, variables: Variables = () => undefined): string {
  return plain(template)
    .split('%%sep%%')
    .map((part) =>
      part
        .replace(/%%([\w-]+)%%/g, (_all, name: string) => variables(name) ?? siteVariable(context, name) ?? '')
        .replace(/\s+/g, ' ')
        .trim(),
    )
    .filter(Boolean)
    .join(` ${separatorOf(context.site)} `);
}
