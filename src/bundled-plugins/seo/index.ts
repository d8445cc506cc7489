import { definePlugin } from '../../index.js';

export default definePlugin({ slug: 'seo', version: '1.0.0' });
