/** A server on loopback. */
export interface Endpoint {
  port: number;
  tls: boolean;
}

export interface Call {
  /** POST, unless it is given. */
  verb?: string;
  path: string;
  headers: Record<string, string>;
  body: Buffer;
}

/** Carries one call at a time. */
export interface Connection {
  /** Sends the call of that index, and resolves with the response's message. */
  send(index: number): Promise<Buffer>;
  close(): void;
}

export interface Workload {
  /** The number of distinct calls, which are sent in turn. */
  size: number;
  /** Returns a source of connections for one run. */
  connector(): () => Connection;
  /** Throws if the answer is wrong. `deeply` asks for the expensive checks too. */
  check(index: number, response: Buffer, deeply: boolean): void;
}
