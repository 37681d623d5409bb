// A minimal HTTP/1.1 client. The load shares its cores with the servers, so it must cost as little as it can.
import { connect } from "node:net";
import { connect as connectTls, createSecureContext } from "node:tls";
import type { Call, Connection, Endpoint } from "./types.js";

// No session is resumed. The server is not verified, which would cost the load and change nothing for the server.
const tlsOptions = {
  secureContext: createSecureContext({ ca: [] }),
  rejectUnauthorized: false,
  ALPNProtocols: ["http/1.1"],
};

export function prepareHttp1({ verb = "POST", path, headers, body }: Call): Buffer {
  const lines = Object.entries({ host: "localhost", "content-length": body.length, ...headers }).map(
    ([name, value]) => `${name}: ${value}\r\n`,
  );
  return Buffer.concat([Buffer.from(`${verb} ${path} HTTP/1.1\r\n${lines.join("")}\r\n`), body]);
}

export function openHttp1({ port, tls }: Endpoint, requests: Buffer[]): Connection {
  const address = { port, host: "127.0.0.1" };
  const socket = (tls ? connectTls({ ...address, ...tlsOptions }) : connect(address)).setNoDelay();
  let received: Buffer = Buffer.alloc(0);
  let waiting: { resolve(body: Buffer): void; reject(error: Error): void } | undefined;
  socket.on("error", (error) => waiting?.reject(error));
  socket.on("close", () => waiting?.reject(new Error("the connection closed")));
  socket.on("data", (chunk: Buffer) => {
    received = received.length > 0 ? Buffer.concat([received, chunk]) : chunk;
    const bodyStart = received.indexOf("\r\n\r\n") + 4;
    if (bodyStart < 4) return;
    const head = received.toString("latin1", 0, bodyStart);
    const length = /content-length: (\d+)/i.exec(head)?.[1];
    if (!length) return waiting?.reject(new Error(`no Content-Length in ${head}`));
    if (received.length < bodyStart + Number(length)) return;
    const body = received.subarray(bodyStart);
    received = Buffer.alloc(0);
    if (head.startsWith("HTTP/1.1 200")) waiting?.resolve(body);
    else waiting?.reject(new Error(`${head.slice(9, 12)} ${body}`));
  });
  return {
    send: (index) =>
      new Promise((resolve, reject) => {
        waiting = { resolve, reject };
        socket.write(requests[index] as Buffer);
      }),
    close: () => socket.destroy(),
  };
}
