import { getOperationAST, parse, validate } from 'graphql';
import { createSchema } from '../../src/graphql/create-schema.js';
import { pluginsOf } from '../../src/plugins/contribution.js';
import { activatePlugin } from '../../src/plugins/lifecycle.js';
import { useSite } from '../support/site.js';
import { blocksIn } from './pages.js';

// An example may read a meta key that its page has just made public.
const publicMetaKeys = [...new Set(blocksIn('json').flatMap(({ text }) => JSON.parse(text).publicMetaKeys ?? []))];
const site = useSite('harbor', { config: { publicMetaKeys } });
let schema;

beforeAll(async () => {
  await activatePlugin(site.system(), 'seo');
  const scope = site.system();
  schema = createSchema(scope.site, pluginsOf(scope.config));
});

// A block with no operation is another service's SDL, which only has to parse.
const examples = blocksIn('graphql').map((block) => ({ ...block, operation: getOperationAST(parse(block.text)) }));
const operations = examples.filter(({ operation }) => operation);
const needsVariables = ({ variableDefinitions }) =>
  variableDefinitions.some(({ type, defaultValue }) => type.kind === 'NonNullType' && !defaultValue);

test.each(operations)('the operation at $at is valid', ({ text }) => {
  expect(validate(schema, parse(text)).map(String)).toEqual([]);
});

test.each(operations.filter(({ operation }) => operation.operation === 'query' && !needsVariables(operation)))(
  'the query at $at runs without an error',
  async ({ text }) => {
    expect(await site.graphql(text, {}, 'admin')).toEqual({ data: expect.any(Object) });
  },
);
