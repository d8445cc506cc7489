import type { Page, Paging } from '../content/read/page.js';
import type { OwnerKind, Timestamp } from '../db/rows.js';
import { loadMeta } from '../store/meta.js';
import type { Scope } from '../store/scope.js';
import { avatarUrl } from '../users/avatar.js';
import { presentLinks, restUrl, type Links } from './links.js';
import { wantedFields } from './pick-fields.js';
import { queryString } from './query-string.js';
import { reply, type RestParams, type RestRequest, type RestResponse } from './route.js';

export type RestContext = 'embed' | 'view' | 'edit';

/** How one request wants things shown. */
export interface View {
  readonly scope: Scope;
  readonly request: RestRequest;
  readonly context: RestContext;
  /** The password that the request gave for a protected post. */
  readonly password?: string;
}

/** Each field with the smallest context that has it. One that resolves to undefined is left out. */
export type Fields<Row> = Readonly<
  Record<string, readonly [from: RestContext, value: (row: Row, view: View) => unknown]>
>;

export interface Resource<Row> {
  readonly fields: Fields<Row>;
  links(row: Row, view: View): Links | Promise<Links>;
}

/** Gives the functions of a resource the type of its rows. */
export const defineResource = <Row>(resource: Resource<Row>): Resource<Row> => resource;

const SIZE = { embed: 0, view: 1, edit: 2 };

/** Works out only the fields that the request wants, all at once, so that their look-ups are batched. */
export async function present<Row>(resource: Resource<Row>, row: Row, view: View): Promise<RestParams> {
  const wanted = wantedFields(view.request)?.map((path) => path.split('.')[0]);
  const links = async (): Promise<object> => presentLinks(view.scope, view.request, await resource.links(row, view));
  const shown = Object.entries({ ...resource.fields, _links: ['embed', links] } satisfies Fields<Row>).filter(
    ([name, [from]]) => SIZE[from] <= SIZE[view.context] && (wanted?.includes(name) ?? true),
  );
  const values = await Promise.all(shown.map(([, [, value]]) => (value as Fields<Row>[string][1])(row, view)));
  return Object.fromEntries(shown.map(([name], index) => [name, values[index]]));
}

export const presentAll = <Row>(resource: Resource<Row>, rows: readonly Row[], view: View): Promise<RestParams[]> =>
  Promise.all(rows.map((row) => present(resource, row, view)));

export interface PageParams {
  page: number;
  per_page: number;
  offset?: number;
}

export const offsetOf = ({ page, per_page: size, offset }: PageParams): number => offset || (page - 1) * size;

/** One page of a list, with the headers that lead to the others. */
export function pageReply(
  request: RestRequest,
  { page, per_page: size }: PageParams,
  items: unknown[],
  total: number,
): RestResponse {
  const pages = Math.ceil(total / size);
  const link = (to: number, relation: string): string =>
    `<${restUrl(request, encodeURI(request.route))}?${queryString({ ...request.query, page: to })}>; rel="${relation}"`;
  const links = [
    ...(page > 1 ? [link(Math.max(1, Math.min(page - 1, pages)), 'prev')] : []),
    ...(page < pages ? [link(page + 1, 'next')] : []),
  ];
  return reply(items, 200, {
    'X-WP-Total': String(total),
    'X-WP-TotalPages': String(pages),
    ...(links.length > 0 && { Link: links.join(', ') }),
  });
}

export const pagingOf = (params: PageParams): Paging => ({ first: params.per_page, offset: offsetOf(params) });

export async function listReply<Row>(
  resource: Resource<Row>,
  page: Page<Row>,
  params: PageParams & { context: RestContext },
  request: RestRequest,
  scope: Scope,
): Promise<RestResponse> {
  // A first page with nothing after it is its own count, which spares embedded lists a statement.
  const isWhole = !page.hasNextPage && !page.hasPreviousPage;
  const view = { scope, request, context: params.context };
  const [items, total] = await Promise.all([
    presentAll(resource, page.nodes, view),
    isWhole ? page.nodes.length : page.total(),
  ]);
  return pageReply(request, params, items, total);
}

export const createdReply = (request: RestRequest, body: RestParams, id: number): RestResponse =>
  reply(body, 201, { Location: restUrl(request, `${encodeURI(request.route)}/${id}`) });

export const deletedReply = (previous: RestParams): RestResponse =>
  reply({ deleted: true, previous: { ...previous, _links: undefined } });

export const isoDate = (timestamp: Timestamp): string => timestamp.replace(' ', 'T');

/** The config's public keys that have a value. With none it is `[]`, which is how PHP writes an empty object. */
export async function publicMeta(scope: Scope, kind: OwnerKind, id: number): Promise<object> {
  const keys = scope.site.publicMetaKeys;
  if (keys.length === 0) return [];
  const meta = await loadMeta(scope, kind, id);
  const entries = keys.filter((key) => meta.text(key) !== undefined).map((key) => [key, meta.value(key)] as const);
  return entries.length > 0 ? Object.fromEntries(entries) : [];
}

export async function avatarUrls(scope: Scope, email: string): Promise<object | undefined> {
  if (scope.site.option('show_avatars') !== '1') return undefined;
  const sizes = await scope.hooks.applyFilters(scope, 'rest_avatar_sizes', [24, 48, 96]);
  return Object.fromEntries(
    await Promise.all(sizes.map(async (size) => [size, await avatarUrl(scope, email, { size })] as const)),
  );
}

/** A text as it is shown, and for an editor also as it is stored. */
export const textOf = ({ context }: View, raw: string, rendered: string): { raw?: string; rendered: string } =>
  context === 'edit' ? { raw, rendered } : { rendered };
