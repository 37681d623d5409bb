// A real OpenID provider on loopback, standing in for a company's own.
import { generateKeyPairSync, randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import Provider from "oidc-provider";

export interface LocalProvider {
  issuer: string;
  tokenUrl: string;
  audience: string;
  clientSecret: string;
  /** Runs the client-credentials grant. */
  tokenFor(clientId: string): Promise<string>;
  close(): void;
}

export async function startOidcProvider(
  clientIds: string[],
  { demandsNonce = false, port = 0, clientSecret = randomBytes(24).toString("base64") } = {},
): Promise<LocalProvider> {
  const server = createServer().listen(port, "127.0.0.1");
  await once(server, "listening");
  const issuer = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const tokenUrl = `${issuer}/token`;
  const audience = "https://vouchd.example";

  const provider = new Provider(issuer, {
    clients: clientIds.map((clientId) => ({
      client_id: clientId,
      client_secret: clientSecret,
      grant_types: ["client_credentials"],
      redirect_uris: [],
      response_types: [],
    })),
    jwks: { keys: [generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" })] },
    cookies: { keys: [randomBytes(32).toString("hex")] },
    ttl: { ClientCredentials: 600 },
    features: {
      devInteractions: { enabled: false },
      clientCredentials: { enabled: true },
      dPoP: { enabled: true, ...(demandsNonce && { nonceSecret: randomBytes(32), requireNonce: () => true }) },
      resourceIndicators: {
        enabled: true,
        defaultResource: () => audience,
        getResourceServerInfo: () => ({ scope: "", audience, accessTokenFormat: "jwt" }),
      },
    },
  });
  server.on("request", provider.callback());

  async function tokenFor(clientId: string): Promise<string> {
    const response = await fetch(tokenUrl, {
      method: "POST",
      headers: { authorization: `Basic ${btoa(`${clientId}:${encodeURIComponent(clientSecret)}`)}` },
      body: new URLSearchParams({ grant_type: "client_credentials" }),
    });
    if (!response.ok) throw new Error(`the provider refused: ${await response.text()}`);
    return ((await response.json()) as { access_token: string }).access_token;
  }

  return { issuer, tokenUrl, audience, clientSecret, tokenFor, close: () => server.close().closeAllConnections() };
}
