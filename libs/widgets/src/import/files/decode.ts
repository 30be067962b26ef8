import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { unreadable } from '../sheet.js';
import { isPlausible } from './alphabets.js';

const MARKS = {
  fffe0000: 'utf-32le',
  '0000feff': 'utf-32be',
  efbbbf: 'utf-8',
  fffe: 'utf-16le',
  feff: 'utf-16be',
};

export const CODE_PAGES = [
  ...[1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874].map((number) => `windows-${number}`),
  ...['macintosh', 'cp850', 'cp866', 'shift_jis', 'gbk', 'big5', 'euc-kr'],
];

const SAMPLE_BYTES = 100_000;

/** A file's text. Without a byte-order mark or a named encoding, it must have just one sensible reading. */
export function decode(bytes: Buffer, named?: string): string {
  const start = bytes.subarray(0, 4).toString('hex');
  const encoding =
    Object.entries(MARKS).find(([mark]) => start.startsWith(mark))?.[1] ??
    named ??
    unicodeOf(bytes);
  if (encoding === undefined) return decodeLegacy(bytes);
  // iconv also knows some that are no character sets.
  if (!iconv.encodingExists(encoding) || /hex|base64/i.test(encoding))
    throw unreadable(`"${encoding}" is no known encoding.`, 'encoding');

  // As in browsers, since Windows calls its own code page so.
  const text = iconv.decode(
    bytes,
    /^(iso-?8859-1|latin-?1)$/i.test(encoding) ? 'windows-1252' : encoding,
  );
  const isWhole = /^utf-?8$/i.test(encoding)
    ? isUtf8(bytes)
    : /^utf-?16/i.test(encoding)
      ? bytes.length % 2 === 0
      : !text.includes('\uFFFD');
  if (isWhole) return text;
  throw unreadable(
    `Line ${lineAt(text, text.indexOf('\uFFFD'))} of the file is not valid ${encoding}.`,
    'encoding',
  );
}

/** In UTF-16, every other byte of a delimiter, a digit or a Latin letter is zero. */
function unicodeOf(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, 2000);
  const zeros = (parity: number): number =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zeros(0) + zeros(1) > sample.length / 20)
    return zeros(1) > zeros(0) ? 'utf-16le' : 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : undefined;
}

function decodeLegacy(bytes: Buffer): string {
  const lines = bytes
    .toString('latin1')
    .split(/[\r\n]+/)
    .filter((line) => /[\x80-\xff]/.test(line));
  const sample = Buffer.from(lines.join('\n').slice(0, SAMPLE_BYTES), 'latin1');
  const readings = CODE_PAGES.filter((page) => isPlausible(iconv.decode(sample, page)));
  const [first] = readings;
  const advice = 'Name its encoding, or save it as UTF-8.';
  if (!first)
    throw unreadable(
      `The file is not UTF-8, and its code page cannot be told. ${advice}`,
      'encoding',
    );

  const text = decode(bytes, first);
  for (const page of readings.slice(1)) {
    const other = iconv.decode(bytes, page);
    if (other === text) continue;
    let index = 0;
    while (text[index] === other[index]) index++;
    throw unreadable(
      `The file is not UTF-8. Line ${lineAt(text, index)} has "${wordAt(text, index)}" in ${first}, but "${wordAt(other, index)}" in ${page}. ${advice}`,
      'encoding',
    );
  }
  return text;
}

function lineAt(text: string, index: number): number {
  return text.slice(0, index).split(/\r\n?|\n/).length;
}

function wordAt(text: string, index: number): string {
  const [before] = /\p{L}*$/u.exec(text.slice(Math.max(0, index - 20), index)) ?? [];
  return `${before}${/^.\p{L}*/u.exec(text.slice(index, index + 20))?.[0]}`;
}
