import { oneOf, rejectNul } from '../../content/write/check-input.js';
import { deleteTerm } from '../../content/write/delete-term.js';
import { only } from '../../db/connect.js';
import type { ProductAttribute } from '../../db/rows.js';
import { badInput, notFound, PressgateError } from '../../errors.js';
import { plainLine } from '../../formats/filter-html.js';
import { slugify } from '../../formats/slug.js';
import type { Site } from '../../site/site.js';
import { requireCapability } from '../../site/viewer.js';
import type { Scope } from '../../store/scope.js';
import { write, type Writer } from '../../store/write.js';

export interface ShopAttributeInput {
  /** The name that customers see. */
  name: string;
  slug?: string;
  type?: string;
  orderBy?: string;
  hasArchives?: boolean;
}

/** WordPress allows a taxonomy 32 bytes, of which WooCommerce leaves this many. */
const LONGEST_SLUG = 28;

export function attributeWithId(site: Site, id: number): ProductAttribute {
  const attribute = site.productAttributes.find((candidate) => candidate.id === id);
  if (!attribute) throw notFound(`The shop has no attribute with the ID ${id}.`);
  return attribute;
}

/** An attribute is a taxonomy, so each change gives the site new settings and a new schema. */
function changeAttributes(scope: Scope, work: (tx: Writer) => Promise<ProductAttribute>): Promise<ProductAttribute> {
  requireCapability(scope.viewer, 'manage_product_terms', "change the shop's attributes");
  return write(scope, async (tx) => {
    await tx.sql`select pg_advisory_xact_lock(hashtext('pressgate:shop-attributes'))`;
    const attribute = await work(tx);
    tx.record({ kind: 'option', id: 'wc_attribute_taxonomies', action: 'updated' });
    return attribute;
  });
}

const slugOf = (text: string): string => decodeURIComponent(slugify(text.replace(/^pa_/, '').replaceAll('%', '')));

function fieldsOf(input: ShopAttributeInput, before?: ProductAttribute): Omit<ProductAttribute, 'id' | 'name'> {
  rejectNul(input);
  const label = plainLine(input.name);
  if (label === '') throw badInput('An attribute needs a name.');
  return {
    label,
    type: slugify(input.type ?? before?.type ?? '') || 'select',
    orderBy: oneOf('order of terms', input.orderBy ?? before?.orderBy ?? 'menu_order', [
      'menu_order',
      'name',
      'name_num',
      'id',
    ]),
    public: input.hasArchives ?? before?.public ?? false,
  };
}

export function createAttribute(scope: Scope, input: ShopAttributeInput): Promise<ProductAttribute> {
  return changeAttributes(scope, async ({ sql }) => {
    const fields = fieldsOf(input);
    const name = slugOf(input.slug || fields.label);
    if (name === '' || Buffer.byteLength(name) > LONGEST_SLUG) {
      throw badInput(`An attribute's slug must have 1 to ${LONGEST_SLUG} bytes, unlike "${name}". Give a "slug".`);
    }
    // "sea-level" and "sea_level" would both be the type PaSeaLevel, and "size-connection" one that PaSize needs.
    const letters = (slug: string): string => slug.replace(/[-_]/g, '');
    const clashes = (a: string, b: string): boolean =>
      a.startsWith(b) && /^(?:|idtype|connection.*|to(?:content|product|taxonomy).*)$/.test(a.slice(b.length));
    const others = await sql<{ name: string }[]>`select name from product_attributes`;
    const twin = others.find(
      (other) => clashes(letters(name), letters(other.name)) || clashes(letters(other.name), letters(name)),
    );
    if (twin)
      throw new PressgateError('CONFLICT', `The shop already has the attribute "${twin.name}". Choose another slug.`);
    return only(await sql<ProductAttribute[]>`insert into product_attributes ${sql({ ...fields, name })} returning *`);
  });
}

export function updateAttribute(scope: Scope, id: number, input: ShopAttributeInput): Promise<ProductAttribute> {
  return changeAttributes(scope, async ({ sql, site }) => {
    const before = attributeWithId(site, id);
    if (input.slug && slugOf(input.slug) !== before.name) {
      throw badInput(
        "An attribute's slug cannot change, since it names types in the schema. Create another attribute.",
      );
    }
    const fields = fieldsOf(input, before);
    await sql`update product_attributes set ${sql(fields)} where id = ${id}`;
    return { ...before, ...fields };
  });
}

/** Its terms go with it, and products no longer list it. */
export function deleteAttribute(scope: Scope, id: number): Promise<ProductAttribute> {
  return changeAttributes(scope, async (tx) => {
    const attribute = attributeWithId(tx.site, id);
    const taxonomy = `pa_${attribute.name}`;
    for (const term of await tx.sql<{ id: number }[]>`select id from terms where taxonomy = ${taxonomy} order by id`) {
      await deleteTerm(tx, taxonomy, term.id);
    }
    await tx.sql`delete from product_attributes where id = ${id}`;
    return attribute;
  });
}
