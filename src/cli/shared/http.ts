import { type Agent, request as httpRequest, type IncomingMessage } from 'node:http'
import { request as httpsRequest } from 'node:https'
import { BlockList, isIP } from 'node:net'
import { pipeline } from 'node:stream'
import { createGunzip } from 'node:zlib'
import type { HttpReply, HttpRequest, Transport } from '../../tools/rpc/provider.js'
import { UsageError } from './exit.js'

// Node's own fetch ignores proxy settings, so the command sends its requests with node:http.

const MAX_REDIRECTS = 20

function setting(...names: string[]): [name: string, value: string] | undefined {
  const name = names.flatMap((lower) => [lower, lower.toUpperCase()]).find((each) => process.env[each])
  return name === undefined ? undefined : [name, process.env[name] as string]
}

/** Matches one entry of `no_proxy`: `*`, a domain with its subdomains, a host and port, or a CIDR range. */
function isCoveredBy({ hostname, port, protocol }: URL, entry: string): boolean {
  const host = hostname.replace(/^\[|\]$/g, '')
  const [network, bits] = entry.split('/')
  if (Number(bits) <= (isIP(host) === 4 ? 32 : 128) && isIP(host) && isIP(host) === isIP(network)) {
    const [range, family] = [new BlockList(), isIP(host) === 4 ? 'ipv4' : 'ipv6'] as const
    range.addSubnet(network, Number(bits), family)
    return range.check(host, family)
  }
  const names = [host, hostname, `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`]
  return entry === '*' || names.some((name) => `.${name}`.endsWith(entry.replace(/^\*?\.?/, '.')))
}

/** Reads the settings as curl does: lower case first, `all_proxy` as the fallback, and http as the default scheme. */
export function proxyFor(url: URL, alwaysDirect = ''): string | undefined {
  const [name, value] = setting(`${url.protocol.slice(0, -1)}_proxy`, 'all_proxy') ?? []
  const direct = `${alwaysDirect},${setting('no_proxy')?.[1] ?? ''}`.toLowerCase().match(/[^\s,]+/g)
  if (!value || direct?.some((entry) => isCoveredBy(url, entry))) return undefined
  const proxy = value.includes('://') ? value : `http://${value}`
  if (/^https?:/i.test(proxy) && URL.canParse(proxy)) return proxy
  // The value may hold a password.
  throw new UsageError(`${name} must be the URL of an http or https proxy`)
}

const agents = new Map<string, Agent>()

async function agentFor({ protocol }: URL, proxy: string): Promise<Agent> {
  // Proxies often refuse a tunnel to any port but 443, so only https is tunnelled.
  const ProxyAgent =
    protocol === 'https:'
      ? (await import('https-proxy-agent')).HttpsProxyAgent
      : (await import('http-proxy-agent')).HttpProxyAgent
  const agent = agents.get(protocol + proxy) ?? new ProxyAgent(proxy, { keepAlive: true })
  agents.set(protocol + proxy, agent)
  return agent
}

async function exchange(url: URL, request: HttpRequest, proxy?: string): Promise<IncomingMessage> {
  const agent = proxy === undefined ? undefined : await agentFor(url, proxy)
  const headers = { 'accept-encoding': 'gzip', 'user-agent': 'evm-precompiles', ...request.headers }
  return new Promise((resolve, reject) => {
    const fail = (code: string): void => reject(Object.assign(new Error(code), { code }))
    const send = url.protocol === 'https:' ? httpsRequest : httpRequest
    send(url, { ...request, headers, agent }, resolve)
      .on('proxyConnect', ({ statusCode }) => statusCode === 200 || fail(`HTTP ${statusCode} from the proxy`))
      .on('error', (error: NodeJS.ErrnoException) =>
        proxy && error.syscall && error.code !== 'ECONNRESET'
          ? fail(`${error.code} from the proxy`)
          : reject(error),
      )
      .end(request.body)
  })
}

/** `alwaysDirect` lists hosts, in the syntax of `no_proxy`, that are never reached through a proxy. */
export function proxyTransport(alwaysDirect?: string): Transport {
  return async function send(url, request, redirects = 0): Promise<HttpReply> {
    const reply = await exchange(url, request, proxyFor(url, alwaysDirect))
    const { statusCode: status = 0, headers } = reply
    if (status >= 300 && status < 400 && headers.location && redirects < MAX_REDIRECTS) {
      reply.destroy()
      const next = new URL(headers.location, url)
      const { authorization: _, ...anonymous } = request.headers ?? {}
      return send(
        next,
        next.origin === url.origin ? request : { ...request, headers: anonymous },
        redirects + 1,
      )
    }
    return {
      status,
      headers: { get: (name) => headers[name]?.toString() ?? null },
      // An error in either stream reaches whoever reads the body.
      body: headers['content-encoding'] === 'gzip' ? pipeline(reply, createGunzip(), () => {}) : reply,
    }
  }
}
