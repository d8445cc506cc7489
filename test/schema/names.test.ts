import fs from 'node:fs';
import path from 'node:path';
import { isEnumType, isIntrospectionType, isSpecifiedScalarType, isUnionType, validateSchema } from 'graphql';
import { loadConfig } from '../../src/config/load-config.js';
import { createSchema } from '../../src/graphql/create-schema.js';
import { createSite } from '../../src/site/site.js';
import { ROOT } from '../support/command.js';
import { SITES } from '../support/database.js';

const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');
const config = loadConfig({ PRESSGATE_CONFIG: path.join(SITES, 'harbor/pressgate.config.json') });
const attributes = ['color', 'size'].map((name, id) => ({ id, name, label: name, public: false }));
const schema = createSchema(createSite(config, new Map(), attributes));

/** Each type's members, each with its own type. */
function theirs() {
  const types = new Map();
  for (const line of read('test/fixtures/wpgraphql-names.txt').match(/^\w.*/gm)) {
    const [name, ...words] = line.split(' ');
    const members = words.flatMap((word) => {
      if (word.startsWith('=')) return [...types.get(word.slice(1))].filter(([member]) => !member.startsWith('&'));
      if (!word.endsWith('/*')) return [word.split(':')];
      const paging = Object.entries({ first: 'Int', last: 'Int', after: 'String', before: 'String' });
      return paging.map(([argument, type]) => [word.replace('*', argument), type]);
    });
    types.set(name, new Map(members));
  }
  return types;
}

function membersOf(type) {
  if (isEnumType(type)) return type.getValues().map((value) => ({ ...value, key: value.name }));
  if (isUnionType(type)) return type.getTypes().map((member) => ({ ...member, key: `&${member.name}` }));
  return [
    ...(type.getInterfaces?.() ?? []).map((each) => ({ ...each, key: `&${each.name}` })),
    ...Object.values(type.getFields?.() ?? {}).flatMap((field) => [
      { ...field, key: field.name },
      ...(field.args ?? []).map((argument) => ({ ...argument, key: `${field.name}/${argument.name}` })),
    ]),
  ];
}

/** A type that we lack is only reached through a member that we lack, so members tell the whole story. */
function compare() {
  const [lacking, different] = [[], []];
  for (const [name, members] of theirs()) {
    if (!schema.getType(name)) continue;
    const ours = new Map(membersOf(schema.getType(name)).map(({ key, type }) => [key, type?.toString()]));
    for (const [member, type] of members) {
      const [field, argument] = member.split('/');
      if (ours.has(member) && ours.get(member) !== type) different.push(`${name}.${member}: ${ours.get(member)}`);
      if (!ours.has(member) && (!argument || ours.has(field))) lacking.push(`${name}.${member}`);
    }
  }
  return { lacking, different };
}

test('every field and argument that we share with WPGraphQL has its type and nullability', () => {
  expect(validateSchema(schema)).toEqual([]);
  expect(compare().different).toEqual([]);
});

test('the docs list exactly what WPGraphQL has and we lack', () => {
  const section = /^## What Pressgate lacks$[^]*?(?=^## |$(?![^]))/m.exec(read('docs/wpgraphql.md'))[0];
  const listed = [...section.matchAll(/^\| `(\w+)` +\|([^|]+)\|/gm)].flatMap(([, type, members]) =>
    [...members.matchAll(/`([^`]+)`/g)].map(([, member]) => `${type}.${member}`),
  );
  expect(listed.sort()).toEqual(compare().lacking.sort());
});

test('every type, field, argument and enum value has a description', () => {
  const types = Object.values(schema.getTypeMap()).filter((type) => !isIntrospectionType(type) && !isSpecifiedScalarType(type));
  const undescribed = types.flatMap((type) =>
    [{ ...type, key: '' }, ...membersOf(type)].filter((each) => !each.description).map(({ key }) => `${type.name}.${key}`),
  );
  expect(undescribed).toEqual([]);
});

test('a site with no menu locations, public meta or declared types still has a valid schema', () => {
  const bare = { ...config, postTypes: {}, taxonomies: {}, menuLocations: [], publicMetaKeys: [] };
  expect(validateSchema(createSchema(createSite(bare)))).toEqual([]);
});

test('a type whose two names are the same is listed under "all", and shares taxonomies with posts', () => {
  const postTypes = { ...config.postTypes, series: { ...config.postTypes.book, single: 'series', plural: 'series' } };
  const taxonomies = { genre: { ...config.taxonomies.genre, postTypes: ['series', 'post', 'attachment', 'unknown'] } };
  const other = createSchema(createSite({ ...config, postTypes, taxonomies }));
  expect(validateSchema(other)).toEqual([]);
  expect(Object.keys(other.getQueryType().getFields())).toEqual(expect.arrayContaining(['series', 'allSeries']));
  expect(Object.keys(other.getType('Genre').getFields())).toEqual(expect.arrayContaining(['series', 'posts', 'mediaItems']));
});
