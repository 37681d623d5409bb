// What the tutorial's programs share. In production each client has a secret of its own, kept out of the source.
import { clientCredentials, type TokenSource } from "vouchd/sdk";

export const vouchdUrl = "http://127.0.0.1:8470";
export const idpUrl = new URL("http://127.0.0.1:8472");
export const ordersUrl = new URL("http://127.0.0.1:8473/mcp");
export const billingUrl = new URL("https://127.0.0.1:8474");

export const tenantId = "demo";
export const issuer = `${vouchdUrl}/t/${tenantId}`;
export const clientSecret = "only-for-the-tutorial";

export function idpTokenFor(clientId: string): TokenSource {
  return clientCredentials({ tokenUrl: `${idpUrl.origin}/token`, clientId, clientSecret });
}
