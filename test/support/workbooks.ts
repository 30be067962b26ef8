import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';

const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

export function zip(parts: Record<string, string>): Promise<Buffer> {
  const file = new ZipFile();
  for (const [path, content] of Object.entries(parts)) file.addBuffer(Buffer.from(content), path);
  file.end();
  return buffer(file.outputStream);
}

/** A workbook from the XML of its rows, for what writers do not offer. Style 1 shows a date. */
export function workbook(rows: string, { strings = '', properties = '' } = {}): Promise<Buffer> {
  const targets = { worksheet: '/xl/s.xml', sharedStrings: 'strings.xml', styles: 'styles.xml' };
  return zip({
    'xl/_rels/workbook.xml.rels': `<Relationships>${Object.entries(targets)
      .map(
        ([type, path]) =>
          `<Relationship Id="${type}" Type="${RELATIONS}/${type}" Target="${path}"/>`,
      )
      .join('')}</Relationships>`,
    'xl/workbook.xml': `<x:workbook xmlns:x="x" xmlns:r="${RELATIONS}"><x:workbookPr ${properties}/><x:sheet name="S" r:id="worksheet"/></x:workbook>`,
    'xl/styles.xml':
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    'xl/strings.xml': `<sst>${strings}</sst>`,
    'xl/s.xml': `<worksheet><sheetData>${rows}</sheetData></worksheet>`,
  });
}

export const textRow = (...texts: string[]) =>
  `<row>${texts.map((text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`).join('')}</row>`;
