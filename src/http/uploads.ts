import { notFound } from '../errors.js';
import type { Route } from './route.js';

/** Everything under `/wp-content/uploads/`. */
export const serveUploads: Route = ({ url }) => {
  throw notFound(`There is no file at ${url.pathname}.`);
};
