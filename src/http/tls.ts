/** The certificate and key of a server that speaks HTTPS. */
import { createPrivateKey, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { getSystemErrorMap } from 'node:util';
import { messageOf, QuadcubeError } from '../runtime/errors.js';

export interface TlsOptions {
  /** A PEM file with the server's certificate, and after it any intermediate ones. */
  tlsCert?: string;
  /** A PEM file with that certificate's private key. */
  tlsKey?: string;
}

export interface TlsFiles {
  cert: string;
  key: string;
  expires: Date;
}

/** Undefined for plain HTTP. OpenSSL's own errors name neither the file nor the remedy. */
export function readTlsFiles({ tlsCert, tlsKey }: TlsOptions): TlsFiles | undefined {
  if (tlsCert === undefined && tlsKey === undefined) return undefined;
  if (tlsCert === undefined || tlsKey === undefined)
    throw invalid('tls-cert and tls-key go together. One file may hold both.');
  const [cert, key] = [read('tls-cert', tlsCert), read('tls-key', tlsKey)];
  const certificate = attempt(
    () => new X509Certificate(cert),
    () => `The tls-cert ${tlsCert} holds no certificate in PEM form ("BEGIN CERTIFICATE").`,
  );
  if (/^(-----BEGIN |Proc-Type: 4,)ENCRYPTED/m.test(key))
    throw invalid(`The tls-key ${tlsKey} has a passphrase. "openssl pkey" writes it without.`);
  const privateKey = attempt(
    () => createPrivateKey(key),
    () => `The tls-key ${tlsKey} holds no private key in PEM form ("BEGIN PRIVATE KEY").`,
  );
  if (!certificate.checkPrivateKey(privateKey))
    throw invalid(`The tls-key ${tlsKey} is not the key of the first certificate in ${tlsCert}.`);
  attempt(
    () => createSecureContext({ cert, key }),
    (error) => `The tls-cert ${tlsCert} cannot be used: ${messageOf(error)}.`,
  );
  return { cert, key, expires: new Date(certificate.validTo) };
}

function read(setting: string, path: string): string {
  return attempt(
    () => readFileSync(path, 'utf8'),
    (error) => {
      const known = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0);
      return `Cannot read the ${setting} ${path}: ${known?.[1] ?? messageOf(error)}.`;
    },
  );
}

function attempt<Result>(action: () => Result, explain: (error: unknown) => string): Result {
  try {
    return action();
  } catch (error) {
    throw invalid(explain(error));
  }
}

function invalid(message: string): QuadcubeError {
  return new QuadcubeError('invalid', message);
}
