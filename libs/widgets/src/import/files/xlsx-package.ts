import { ExtError } from 'nestjs-ext-components';
import { SaxesParser } from 'saxes';
import { type Entry, fromBufferPromise, type ZipFile } from 'yauzl';
import { type Budget, unreadable } from '../sheet.js';

/** Names come without their namespace's prefix. */
export interface XmlVisitor {
  open?(name: string, attributes: Record<string, string | undefined>): void;
  /** `text` is what stood since the last start tag. */
  close?(name: string, text: string): void;
}

const MAX_ENTRIES = 10_000;
const MAX_DEPTH = 100;

/** The XML parts of a workbook, read as streams. */
export class XlsxPackage {
  private constructor(
    private readonly zip: ZipFile,
    private readonly entries: Map<string, Entry>,
    private readonly budget: Budget,
  ) {}

  static open(bytes: Buffer, budget: Budget): Promise<XlsxPackage> {
    return damaged(async () => {
      const zip = await fromBufferPromise(bytes, { lazyEntries: true });
      if (zip.entryCount > MAX_ENTRIES) throw new Error('it has too many parts');
      const entries = new Map<string, Entry>();
      for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
      return new XlsxPackage(zip, entries, budget);
    });
  }

  /** Does nothing if there is no such part. */
  async visit(path: string, visitor: XmlVisitor): Promise<void> {
    const entry = this.entries.get(path.toLowerCase());
    if (!entry) return;
    // The stream fails if the part is larger than it says.
    this.budget.spend('unpackedBytes', entry.uncompressedSize);

    const parser = new SaxesParser();
    const local = (name: string): string => name.slice(name.indexOf(':') + 1);
    let [text, depth] = ['', 0];
    parser.on('text', (part) => (text += part));
    parser.on('cdata', (part) => (text += part));
    parser.on('opentag', ({ name, attributes }) => {
      if (++depth > MAX_DEPTH) throw new Error('its XML is nested too deeply');
      text = '';
      visitor.open?.(local(name), attributes);
    });
    parser.on('closetag', ({ name }) => {
      depth--;
      visitor.close?.(local(name), text);
    });
    await damaged(async () => {
      const decoder = new TextDecoder('utf-8', { fatal: true });
      for await (const chunk of await this.zip.openReadStreamPromise(entry))
        parser.write(decoder.decode(chunk as Buffer, { stream: true }));
      parser.close();
    });
  }
}

function damaged<Result>(work: () => Promise<Result>): Promise<Result> {
  return work().catch((error: Error) => {
    throw error instanceof ExtError
      ? error
      : unreadable(`The XLSX file is damaged: ${error.message}`);
  });
}
