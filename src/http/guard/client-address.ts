import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import proxyAddress from 'proxy-addr';
import { perApp, type Services } from '../../store/scope.js';

const trustOf = perApp(({ config }) => proxyAddress.compile(config.trustedProxies));

/** The client's address: the peer's, unless that is a trusted proxy. */
export function clientAddress(services: Services, peer: string, headers: Pick<Headers, 'get'>): string {
  const forwarded = services.config.trustedProxies.length > 0 && headers.get('x-forwarded-for');
  if (!forwarded) return peer;
  const request = { headers: { 'x-forwarded-for': forwarded }, socket: { remoteAddress: peer } };
  const nearest = proxyAddress(request as unknown as IncomingMessage, trustOf(services));
  // Some proxies add the client's port.
  const address = nearest.replace(/^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2');
  return isIP(address) ? address : peer;
}
