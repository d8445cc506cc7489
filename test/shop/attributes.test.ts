import { useSite } from '../support/site.js';

const site = useSite('harbor');

const CREATE = /* GraphQL */ `
  mutation NewShopAttribute($name: String!) {
    createProductAttribute(input: { name: $name }) {
      attribute {
        id
        name
      }
    }
  }
`;
const codeOf = async (name, login) => (await site.graphql(CREATE, { name }, login)).errors[0].extensions.code;
const manage = (query) => site.data(query, {}, 'manager1');

test('a new attribute joins the schema with its options in order, and leaves it when deleted', async () => {
  const { id } = (await site.data(CREATE, { name: 'Rope Width' }, 'manager1')).createProductAttribute.attribute;
  await manage(`mutation {
    a: createProductAttributeTerm(input: { attributeId: ${id}, name: "Thick", menuOrder: 2 }) { term { id } }
    b: createProductAttributeTerm(input: { attributeId: ${id}, name: "Thin", menuOrder: 1 }) { term { id } }
    updateProductAttribute(input: { id: ${id}, name: "Gauge" }) { attribute { label } }
  }`);
  const data = await site.data('{ allPaRopeWidth { totalCount } productAttributes { nodes { label options } } }');
  expect(data.allPaRopeWidth.totalCount).toBe(2);
  expect(data.productAttributes.nodes).toContainEqual({ label: 'Gauge', options: ['thin', 'thick'] });

  await manage(`mutation { deleteProductAttribute(input: { id: ${id} }) { attribute { name } } }`);
  expect((await site.graphql('{ allPaRopeWidth { totalCount } }')).errors).toHaveLength(1);
  expect(await site.sql`select from terms where taxonomy = 'pa_rope-width'`).toHaveLength(0);
});

test('an attribute whose types would clash with those of another is refused, and so is one from an editor', async () => {
  for (const name of ['Color', 'co-lor', 'Size Connection']) expect(await codeOf(name, 'manager1')).toBe('CONFLICT');
  expect(await codeOf('Cut', 'editor1')).toBe('FORBIDDEN');
});

test("variations follow when an option's slug changes", async () => {
  const [{ id }] = await site.sql`select id from terms where taxonomy = 'pa_color' and slug = 'red'`;
  const attributeId = site.system().site.productAttributes.find(({ name }) => name === 'color').id;
  await manage(
    `mutation { updateProductAttributeTerm(input: { attributeId: ${attributeId}, id: ${id}, slug: "ruby" }) { term { slug } } }`,
  );
  const { productVariation } = await site.data('{ productVariation(id: 300) { attributes { nodes { value } } } }');
  expect(productVariation.attributes.nodes[0].value).toBe('ruby');
});
