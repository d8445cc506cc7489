import dns from 'node:dns';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { BlockList, isIP, isIPv6, type LookupFunction } from 'node:net';

/** A download that trying again would not help. */
export class Refused extends Error {}

export interface RequestOptions {
  /** The hosts that may lie in a private network: the site's own, and one that the user named. */
  readonly trustedHosts: readonly string[];
  readonly signal: AbortSignal;
}

const MAX_REDIRECTS = 5;
const IDLE_MS = 30_000;

function blockList(subnets: string): BlockList {
  const list = new BlockList();
  for (const [address = '', bits] of subnets.split(' ').map((subnet) => subnet.split('/')))
    list.addSubnet(address, Number(bits), isIPv6(address) ? 'ipv6' : 'ipv4');
  return list;
}

const LINK_LOCAL = blockList('169.254.0.0/16 fe80::/10 fd00:ec2::/32');
const PRIVATE = blockList(
  '0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 172.16.0.0/12 192.168.0.0/16 ::/127 fc00::/7',
);

/** What is fetched gets served to everyone, so a source must not be able to point us at this network's insides. */
export function mayFetchFrom(address: string, isTrusted: boolean): boolean {
  const family = isIPv6(address) ? 'ipv6' : 'ipv4';
  return !LINK_LOCAL.check(address, family) && (isTrusted || !PRIVATE.check(address, family));
}

/** The response at the end of the redirects. Its body is the caller's to read or destroy. */
export async function requestFile(
  address: string,
  headers: Record<string, string>,
  options: RequestOptions,
): Promise<IncomingMessage> {
  let url = URL.parse(address);
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    if (!url || !/^https?:$/.test(url.protocol)) throw new Refused('its address is not a web address');
    const response = await get(url, headers, options);
    const { location } = response.headers;
    if (!location || ![301, 302, 303, 307, 308].includes(response.statusCode ?? 0)) return response;
    response.destroy();
    url = URL.parse(location, url.href);
  }
  throw new Refused('it redirects too often');
}

function get(
  url: URL,
  headers: Record<string, string>,
  { trustedHosts, signal }: RequestOptions,
): Promise<IncomingMessage> {
  const isTrusted = trustedHosts.includes(url.host);
  const refusal = new Refused('its host is in a private network; name it with --download-from to allow that');
  const literal = url.hostname.replace(/^\[|\]$/g, '');
  if (isIP(literal) && !mayFetchFrom(literal, isTrusted)) return Promise.reject(refusal);

  // Checking in the socket's own look-up leaves no gap in which the name could come to mean another address.
  const lookup: LookupFunction = (hostname, options, done) =>
    dns.lookup(hostname, options, (error, found, family) => {
      const addresses = error ? [] : typeof found === 'string' ? [found] : found.map((entry) => entry.address);
      done(addresses.every((address) => mayFetchFrom(address, isTrusted)) ? error : refusal, found, family);
    });
  return new Promise((resolve, reject) => {
    const settings = { headers: { 'user-agent': 'Pressgate', ...headers }, lookup, signal, timeout: IDLE_MS };
    const request = (url.protocol === 'https:' ? https : http).get(url, settings, resolve);
    request.on('error', reject).on('timeout', () => request.destroy(new Error('the server stopped answering')));
  });
}
