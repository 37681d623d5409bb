// What the thief of the database and the master key can do: unseal the CA key, and sign anything with it.
import { readCsr } from "../src/certificates/csr.js";
import { signLeaf } from "../src/certificates/leaf.js";
import { lifetimeFor } from "../src/certificates/lifetime.js";
import { newSerialNumber } from "../src/certificates/serial-number.js";
import { directAccess } from "../src/db/access.js";
import type { Database } from "../src/db/connection.js";
import { encodePem } from "../src/formats/pem.js";
import { parseSpiffeId } from "../src/formats/spiffe-id.js";
import { openKeyrings } from "../src/keys/keyring.js";
import { createKeyAndCsr, type KeyAndCsr } from "../src/sdk/csr.js";

export type Forge = (spiffeId: string, now?: Date, key?: KeyAndCsr) => { key: string; cert: string };

export async function stealCaKey(database: Database, masterKey: string): Promise<Forge> {
  const { issuer } = (await openKeyrings(directAccess(database), [Buffer.from(masterKey, "base64")])).cached();
  return (spiffeId, now = new Date(), { privateKeyPem, csrPem } = createKeyAndCsr()) => {
    const names = { spiffeId, tenantId: parseSpiffeId(spiffeId)?.tenantId ?? "", dnsNames: [] };
    const leaf = {
      ...names,
      ...lifetimeFor("platinum", now),
      serialNumber: newSerialNumber(now),
      key: readCsr(csrPem),
    };
    return { key: privateKeyPem, cert: encodePem("CERTIFICATE", signLeaf(leaf, issuer).der) + issuer.certificatePem };
  };
}
