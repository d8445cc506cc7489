// Types the operations that the tests, the media page and GraphiQL's examples send, and so checks them. Needs a build.
import type { CodegenConfig } from '@graphql-codegen/cli';
import { printSchema } from 'graphql';
import { loadConfig } from './dist/config/load-config.js';
import { createSchema } from './dist/graphql/create-schema.js';
import { createSite } from './dist/site/site.js';

// The tests' site adds books, genres and two product attributes to what schema/ holds.
const config = loadConfig({ PRESSGATE_CONFIG: 'test/conformance/sites/harbor/pressgate.config.json' });
const attributes = ['color', 'size'].map((name, id) => ({
  id,
  name,
  label: name,
  type: 'select',
  orderBy: 'name',
  public: false,
}));

export default {
  schema: printSchema(createSchema(createSite(config, new Map(), attributes))),
  documents: ['test/**/*.ts', '!test/generated/**', 'src/admin/page/**/*.js', 'src/graphql/examples.ts'],
  generates: {
    'test/generated/': {
      preset: 'client',
      presetConfig: { fragmentMasking: false },
      config: { useTypeImports: true, enumsAsTypes: true, scalars: { JSON: 'unknown', File: 'Blob' } },
    },
  },
} satisfies CodegenConfig;
