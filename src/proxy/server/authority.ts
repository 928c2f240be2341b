// Makes the certificates with which the proxy stands in for HTTPS servers.
import { createHash, generateKeyPairSync, randomBytes, webcrypto } from 'node:crypto';
import { isIP } from 'node:net';
import type * as X509 from '@peculiar/x509';

const ALGORITHM = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
const NAME = 'CN=cucumber-stubbed CA for one run';
const DAY = 24 * 60 * 60 * 1000;

const newKeys = () => generateKeyPairSync('ec', { namedCurve: 'P-256' });

/** A certificate authority that exists only in this process's memory. */
export class Authority {
  readonly #keys = newKeys();
  readonly #hostKeys = newKeys();
  readonly #spki = this.#keys.publicKey.export({ type: 'spki', format: 'der' });
  #certificate: Promise<string> | undefined;

  readonly spkiFingerprint = createHash('sha256').update(this.#spki).digest('base64');

  /** The CA's own certificate, as PEM. */
  certificate(): Promise<string> {
    return (this.#certificate ??= this.#sign(NAME, this.#spki, (x509) => [
      new x509.BasicConstraintsExtension(true, 0, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.keyCertSign, true),
      new x509.SubjectKeyIdentifierExtension(this.#keyId()),
    ]));
  }

  /** A key and chain for a host name or an IP address. */
  async credentialsFor(host: string): Promise<{ key: string; cert: string }> {
    const { publicKey, privateKey } = this.#hostKeys;
    const leaf = await this.#sign('O=cucumber-stubbed', publicKey.export({ type: 'spki', format: 'der' }), (x509) => [
      // A URL's host may end in a dot, but Firefox refuses a certificate whose name does.
      new x509.SubjectAlternativeNameExtension([{ type: isIP(host) ? 'ip' : 'dns', value: host.replace(/\.$/, '') }]),
      new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
      new x509.AuthorityKeyIdentifierExtension(this.#keyId()),
    ]);
    // Chromium looks for the CA's key in the chain that is sent.
    const cert = `${leaf}${await this.certificate()}`;
    return { key: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(), cert };
  }

  #keyId(): string {
    return Buffer.from(this.spkiFingerprint, 'base64').toString('hex', 0, 20);
  }

  async #sign(subject: string, spki: Buffer, extensions: (x509: typeof X509) => X509.Extension[]): Promise<string> {
    const x509 = require('@peculiar/x509') as typeof X509;
    const pkcs8 = this.#keys.privateKey.export({ type: 'pkcs8', format: 'der' });
    const certificate = await x509.X509CertificateGenerator.create(
      {
        serialNumber: `01${randomBytes(15).toString('hex')}`,
        subject,
        issuer: NAME,
        notBefore: new Date(Date.now() - DAY),
        notAfter: new Date(Date.now() + 30 * DAY),
        publicKey: new Uint8Array(spki),
        signingKey: await webcrypto.subtle.importKey('pkcs8', pkcs8, ALGORITHM, false, ['sign']),
        signingAlgorithm: ALGORITHM,
        extensions: extensions(x509),
      },
      webcrypto as Crypto,
    );
    return `${certificate.toString('pem')}\n`;
  }
}
