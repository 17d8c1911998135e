// axios chooses the proxy from HTTPS_PROXY and NO_PROXY. This mends two faults of its tunnel: it sends
// the password still percent-encoded, and hands a proxy's refusal back as if it were the store's answer.
import type { ClientRequest, IncomingMessage } from 'node:http';
import https, { type RequestOptions } from 'node:https';
import { unescape as decode } from 'node:querystring';
import { Failure, networkFailure } from './failure.ts';

/** What axios's tunnelling agent knows of its proxy. */
interface ProxyOptions {
  readonly hostname: string;
  readonly port: number;
  auth?: string;
  isDecoded?: true;
}

/** Stands between axios and Node for one https request. */
export class Tunnel {
  #proxy: ProxyOptions | undefined;

  readonly request = (
    options: RequestOptions,
    onResponse: (response: IncomingMessage) => void,
  ): ClientRequest => {
    const proxy: ProxyOptions | undefined = Reflect.get(Object(options.agent), 'proxy');
    // The agent is kept for later requests.
    if (proxy?.auth && !proxy.isDecoded) {
      proxy.auth = decode(proxy.auth);
      proxy.isDecoded = true;
    }
    this.#proxy = proxy;
    return https.request(options, onResponse);
  };

  /** Throws if it is the proxy that answered. All that comes from the store is encrypted. */
  check(response: IncomingMessage): void {
    if (!this.#proxy || 'encrypted' in response.socket) return;
    response.destroy();
    const { statusCode: status = 0 } = response;
    const advice =
      status === 407
        ? 'Check the user and password in HTTPS_PROXY.'
        : 'Have the proxy allow this host, or list the host in NO_PROXY.';
    const kind = status >= 500 ? 'transient' : 'fatal';
    throw this.#failure(`answered ${status}`, kind, advice);
  }

  /** With a proxy, the only connection that is made is to the proxy. */
  explain(error: unknown): unknown {
    if (!this.#proxy || error instanceof Failure) return error;
    const { message, facts } = networkFailure(error);
    return facts.hadNoEffect ? this.#failure(message, 'transient', 'Check HTTPS_PROXY.') : error;
  }

  #failure(what: string, kind: 'transient' | 'fatal', advice: string): Failure {
    const message = `was not called, as the proxy ${this.#proxy?.hostname}:${this.#proxy?.port} ${what}`;
    return new Failure(message, { kind, code: 'NETWORK', hadNoEffect: true, advice });
  }
}
