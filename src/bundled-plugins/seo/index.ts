import { definePlugin } from '../../index.js';
import { defineNodeFields } from './node-fields.js';
import { defineSiteFields } from './site-fields.js';

export default definePlugin({
  slug: 'seo',
  version: '1.0.0',
  description: "Gives the seo field of Yoast's WPGraphQL add-on, from imported Yoast data.",
  setup(api) {
    api.extendSchema(defineNodeFields);
    api.extendSchema(defineSiteFields);
  },
});
