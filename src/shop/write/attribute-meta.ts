import type { TermAssignment } from '../../content/write/post-input.js';
import type { Term } from '../../db/rows.js';
import { badInput } from '../../errors.js';
import { plainLine } from '../../formats/filter-html.js';
import { encodeStored } from '../../formats/php.js';
import { slugify } from '../../formats/slug.js';
import type { Site } from '../../site/site.js';
import type { Writer } from '../../store/write.js';
import { termsOfAttribute, choiceKey, globalAttribute, type Attribute, type AttributeChoice } from '../attributes.js';
import type { AttributeInput, ChoiceInput } from './product-input.js';

function taxonomyOf(site: Site, { id, name }: AttributeInput): string | undefined {
  const global = id ? site.productAttributes.find((attribute) => attribute.id === id) : globalAttribute(site, name);
  if (id && !global) throw badInput(`The shop has no attribute with the ID ${id}.`);
  if (!global && name.startsWith('pa_')) throw badInput(`The shop has no attribute "${name}".`);
  return global && `pa_${global.name}`;
}

/** Replaces a product's attributes: the meta to store, and its terms in each taxonomy that it has or had. */
export function attributeChanges(
  site: Site,
  before: readonly Attribute[],
  inputs: readonly AttributeInput[],
): { meta: string; terms: Record<string, TermAssignment> } {
  const terms = new Map<string, TermAssignment>(
    before.filter(({ global }) => global).map(({ name }) => [name, { terms: [] }]),
  );
  const stored = new Map<string, Record<string, string | number>>();
  inputs.forEach((input, index) => {
    const taxonomy = taxonomyOf(site, input);
    const name = taxonomy ?? plainLine(input.name);
    const key = choiceKey({ name });
    if (key === '') throw badInput('An attribute needs a name.');
    if (stored.has(key)) throw badInput(`The attribute "${name}" is given twice.`);
    const options = [...new Set(input.options?.map(plainLine))].filter(Boolean);
    if (taxonomy) terms.set(taxonomy, { terms: options.map((option) => ({ slug: slugify(option), name: option })) });
    else if (options.some((option) => option.includes('|')))
      throw badInput(`An option of "${name}" contains "|", which separates options.`);
    stored.set(key, {
      name,
      value: taxonomy ? '' : options.join(' | '),
      position: input.position ?? index,
      is_visible: Number(input.visible ?? false),
      is_variation: Number(input.variation ?? false),
      is_taxonomy: Number(taxonomy !== undefined),
    });
  });
  return { meta: encodeStored(Object.fromEntries(stored)), terms: Object.fromEntries(terms) };
}

/** Matches each input with an attribute that the product uses for variations, and with one of that attribute's options. */
export async function resolveChoices(
  tx: Writer,
  attributes: readonly Attribute[],
  inputs: readonly ChoiceInput[],
): Promise<Pick<AttributeChoice, 'attribute' | 'value'>[]> {
  const usable = attributes.filter(({ variation }) => variation);
  const choices = [];
  for (const { id, attributeName, attributeValue = '' } of inputs) {
    const isNamed = ({ name, label }: Attribute): boolean =>
      [name, label].map((text) => slugify(text)).includes(slugify(attributeName));
    const attribute = usable.find((candidate) => (id ? candidate.global?.id === id : isNamed(candidate)));
    if (!attribute) {
      const names = usable.map(({ name }) => name).join(', ') || 'none';
      throw badInput(`"${attributeName}" is not an attribute that the product uses for variations. It has: ${names}.`);
    }
    const options = await optionsOf(tx, attribute);
    const wanted = attributeValue.toLowerCase();
    const option =
      options.find(({ slug }) => slug === attributeValue) ?? options.find(({ name }) => name.toLowerCase() === wanted);
    if (!option && attributeValue !== '') {
      throw badInput(
        `"${attributeValue}" is not an option of ${attribute.name}. It has: ${options.map(({ slug }) => slug).join(', ')}.`,
      );
    }
    choices.push({ attribute, value: option?.slug ?? '' });
  }
  return choices;
}

/** `slug` is what a variation stores, and `name` what a customer reads. */
export async function optionsOf(tx: Writer, attribute: Attribute): Promise<Pick<Term, 'slug' | 'name'>[]> {
  return attribute.global
    ? termsOfAttribute(tx, attribute)
    : attribute.values.map((value) => ({ slug: value, name: value }));
}
