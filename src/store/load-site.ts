import type { Config } from '../config/config.js';
import type { Change } from '../db/changes.js';
import type { Sql } from '../db/connect.js';
import type { ProductAttribute } from '../db/rows.js';
import { createSite, type Site } from '../site/site.js';

export async function loadSite(sql: Sql, config: Config): Promise<Site> {
  const [options, attributes] = await Promise.all([
    sql<{ name: string; value: string }[]>`select name, value from options`,
    sql<ProductAttribute[]>`select id, name, label, type, order_by, public from product_attributes order by name`,
  ]);
  return createSite(config, new Map(options.map(({ name, value }) => [name, value])), [...attributes]);
}

export const changesSite = (changes: readonly Change[]): boolean =>
  changes.some(({ kind }) => kind === 'option' || kind === 'site');
