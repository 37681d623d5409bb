// Turns RPCs into prepared requests.
import {
  create,
  type DescMethod,
  fromBinary,
  fromJsonString,
  getOption,
  type MessageInitShape,
  toBinary,
  toJsonString,
} from "@bufbuild/protobuf";
import { encodeEnvelope } from "@connectrpc/connect/protocol";
import { http, Verb } from "../gen/api.js";
import { grpcLanes, prepareGrpc } from "./load/grpc.js";
import { openHttp1, prepareHttp1 } from "./load/http1.js";
import type { Call, Endpoint, Workload } from "./load/types.js";
import { tenantId } from "./names.js";

/** `json` is Connect's. */
export type Protocol = "grpc" | "json" | "plain";
export type Answer = Record<string, unknown>;

export function http1Workload(endpoint: Endpoint, calls: Call[], check: Workload["check"]): Workload {
  const requests = calls.map(prepareHttp1);
  return { size: calls.length, check, connector: () => () => openHttp1(endpoint, requests) };
}

export function rpcWorkload(
  { server, protocol, method }: { server: Endpoint; protocol: Protocol; method: DescMethod },
  inputs: { bearer?: string; message?: MessageInitShape<DescMethod["input"]> }[],
  check: (index: number, answer: Answer, deeply: boolean) => void,
): Workload {
  const plain = protocol === "plain" ? getOption(method, http) : undefined;
  const calls = inputs.map(({ bearer, message }): Call => {
    const request = create(method.input, message);
    return {
      verb: plain?.verb === Verb.GET ? "GET" : "POST",
      path: plain?.path ?? `/${method.parent.typeName}/${method.name}`,
      headers: {
        "content-type": protocol === "grpc" ? "application/grpc" : "application/json",
        ...(bearer && { authorization: `Bearer ${bearer}`, "x-br-tenant-id": tenantId }),
      },
      body:
        protocol !== "grpc"
          ? Buffer.from(toJsonString(method.input, request))
          : Buffer.from(encodeEnvelope(0, toBinary(method.input, request))),
    };
  });
  if (protocol !== "grpc")
    return http1Workload(server, calls, (index, body, deeply) =>
      check(index, fromJsonString(method.output, body.toString()), deeply),
    );
  const requests = calls.map(prepareGrpc);
  return {
    size: calls.length,
    connector: () => grpcLanes(server.port, requests),
    check: (index, body, deeply) => check(index, fromBinary(method.output, body), deeply),
  };
}
