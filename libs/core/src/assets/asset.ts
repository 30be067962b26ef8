import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import { contentType } from 'mime-types';
import Negotiator from 'negotiator';
import type { HttpRequest } from 'nestjs-ext-components/direct';
import type { HttpReply } from '#direct';

/** The best brotli quality takes seconds for a file the size of Ext JS. */
const LARGE_BYTES = 200_000;
const ALREADY_COMPRESSED = /\.(png|gif|jpe?g|woff2?)$/;

const COMPRESSORS = {
  br: (content: Buffer): Promise<Buffer> =>
    promisify(brotliCompress)(content, {
      params: { [constants.BROTLI_PARAM_QUALITY]: content.length > LARGE_BYTES ? 5 : 11 },
    }),
  gzip: (content: Buffer): Promise<Buffer> => promisify(gzip)(content),
};
type Encoding = keyof typeof COMPRESSORS;

export function contentHash(...contents: (string | Buffer)[]): string {
  const hash = createHash('sha256');
  for (const content of contents) hash.update(content);
  return hash.digest('hex').slice(0, 16);
}

/** A file whose URL changes with its content. It is compressed when first asked for, once. */
export class Asset {
  private readonly compressed: Partial<Record<Encoding, Promise<Buffer>>> = {};

  constructor(
    private readonly name: string,
    readonly content: Buffer,
  ) {}

  async reply(request: HttpRequest): Promise<HttpReply> {
    const headers = {
      'Content-Type': contentType(this.name.replace(/.*\./, '')) || 'application/octet-stream',
      'Cache-Control': 'public, max-age=31536000, immutable',
      Vary: 'Accept-Encoding',
    };
    const accepted = ALREADY_COMPRESSED.test(this.name) ? [] : new Negotiator(request).encodings();
    const encoding = (['br', 'gzip'] as const).find((name) => accepted.includes(name));
    if (!encoding) return { headers, body: this.content };

    const body = await (this.compressed[encoding] ??= COMPRESSORS[encoding](this.content));
    return { headers: { ...headers, 'Content-Encoding': encoding }, body };
  }
}
