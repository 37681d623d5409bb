// The company's identity provider, which knows two clients.
import { startOidcProvider } from "../oidc-provider.js";
import { clientSecret, idpUrl } from "./settings.js";

const { issuer, audience } = await startOidcProvider(["support", "billing"], {
  port: Number(idpUrl.port),
  clientSecret,
});
console.log(`idp: ${issuer} issues tokens for ${audience}`);
