import type { SchemaKit } from '../builder.js';

export function defineContent(kit: SchemaKit): void {
  kit.builder.queryField('siteUrl', (t) => t.string({ resolve: (_root, _args, { site }) => site.home }));
}
