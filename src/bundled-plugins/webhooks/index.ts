import { definePlugin } from '../../index.js';

export default definePlugin({ slug: 'webhooks', version: '1.0.0' });
