import { hkdfSync, randomBytes } from 'node:crypto';
import { CompactEncrypt, compactDecrypt } from 'jose';

const MIN_SECRET_LENGTH = 32;

/** Encrypts and authenticates text, as a JWE, so that a browser can neither read nor alter it. */
export class Sealer {
  private readonly keys: Uint8Array[];

  constructor(secret: string | string[] | undefined) {
    const secrets = [secret || []].flat();
    if (secrets.length === 0 && process.env.NODE_ENV === 'production') {
      throw new Error(
        'ExtComponentsModule needs the option "secret" in production. ' +
          'Make one with "openssl rand -base64 32", and give every node the same.',
      );
    }
    if (secrets.some((value) => typeof value !== 'string' || value.length < MIN_SECRET_LENGTH)) {
      throw new Error(`The option "secret" must have ${MIN_SECRET_LENGTH} characters or more.`);
    }
    this.keys = (secrets.length > 0 ? secrets : [randomBytes(32)]).map(
      (value) => new Uint8Array(hkdfSync('sha256', value, '', 'nestjs-ext-components page', 32)),
    );
  }

  seal(text: string): Promise<string> {
    return new CompactEncrypt(Uint8Array.from(Buffer.from(text)))
      .setProtectedHeader({ alg: 'dir', enc: 'A256GCM' })
      .encrypt(this.keys[0] as Uint8Array);
  }

  /** Resolves to nothing when no key opens it. */
  async open(sealed: string): Promise<string | undefined> {
    const algorithms = {
      keyManagementAlgorithms: ['dir'],
      contentEncryptionAlgorithms: ['A256GCM'],
    };
    for (const key of this.keys) {
      const opened = await compactDecrypt(sealed, key, algorithms).catch(() => undefined);
      if (opened) return Buffer.from(opened.plaintext).toString();
    }
    return undefined;
  }
}
