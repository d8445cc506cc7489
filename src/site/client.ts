/** Where a request came from. */
export interface Client {
  readonly address: string;
  readonly headers: Headers;
}
