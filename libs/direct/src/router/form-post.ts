import busboy from 'busboy';
import type { DirectLimits } from '../direct-options.interface.js';
import { ExtError } from '../errors/ext-error.js';
import type { HttpRequest } from '../http/http.interface.js';
import { mediaTypeOf, readBody, streamOf } from '../http/request-body.js';
import type { DirectFile } from './direct-call.interface.js';
import { type Envelope, parseJson } from './envelope.js';

export interface FormPost {
  envelope: Envelope;
  page?: string;
  /** A limit that the post went over. It is told to the call, whose callback is waiting. */
  refusal?: ExtError;
}

interface FormParts {
  fields: [name: string, value: string][];
  files: DirectFile[];
  refusal?: ExtError;
}

const PROTOCOL_FIELD = /^ext(TID|Action|Method|Type|Upload|Metadata|Page)$/;

export async function readFormPost(request: HttpRequest, limits: DirectLimits): Promise<FormPost> {
  const { fields, files, refusal }: FormParts =
    mediaTypeOf(request) === 'multipart/form-data'
      ? await readMultipart(request, limits)
      : { fields: [...new URLSearchParams(await readBody(request, limits.bodyBytes))], files: [] };

  const protocol = new Map(fields.filter(([name]) => PROTOCOL_FIELD.test(name)));
  const tid = protocol.get('extTID');
  const metadata = protocol.get('extMetadata');
  const content = {
    tid: tid && /^\d{1,15}$/.test(tid) ? Number(tid) : tid,
    type: protocol.get('extType'),
    action: protocol.get('extAction'),
    method: protocol.get('extMethod'),
    metadata: metadata ? parseJson(metadata, 'extMetadata') : undefined,
    data: groupByName(fields.filter(([name]) => !protocol.has(name))),
  };
  return { envelope: { content, files }, page: protocol.get('extPage'), refusal };
}

/** Browsers write these three characters of a name in this way, and no others. */
function unescaped(name: string): string {
  return name.replace(/%(22|0D|0A)/g, decodeURIComponent);
}

function groupByName(fields: FormParts['fields']): Record<string, unknown> {
  const groups = new Map<string, string[]>();
  for (const [name, value] of fields) {
    const group = groups.get(name);
    if (group) group.push(value);
    else groups.set(name, [value]);
  }
  return Object.fromEntries(
    [...groups].map(([name, all]) => [name, all.length > 1 ? all : all[0]]),
  );
}

/**
 * Ext JS puts the call's address after the files. So past a limit the rest is read and dropped,
 * to learn whom to tell, unless the post is more than twice as large as the limits allow.
 */
function readMultipart(request: HttpRequest, limits: DirectLimits): Promise<FormParts> {
  const { bodyBytes, uploadBytes } = limits;
  const stream = streamOf(request);
  const parts: FormParts = { fields: [], files: [] };
  const received = { all: 0, fields: 0, files: 0 };
  const ceiling = 2 * (uploadBytes + bodyBytes);
  const tooLarge = (): ExtError =>
    ExtError.overLimit('The upload size', 'uploadBytes', uploadBytes);

  return new Promise((resolve, reject) => {
    const abandon = (error: ExtError): void => {
      stream.off('data', count).unpipe().resume();
      reject(error);
    };
    const fail = ({ message }: Error): void =>
      abandon(new ExtError('BAD_REQUEST', `The upload could not be read: ${message}.`));
    const count = (chunk: Buffer): void => {
      if ((received.all += chunk.length) > ceiling) abandon(tooLarge());
    };

    if (stream.readableEnded) return fail(new Error('a middleware has already consumed it'));
    if (Number(request.headers['content-length']) > ceiling) return abandon(tooLarge());

    let parser: busboy.Busboy;
    try {
      const { headers } = request;
      parser = busboy({ headers, defParamCharset: 'utf8', limits: { fieldSize: bodyBytes + 1 } });
    } catch (error) {
      return fail(error as Error);
    }

    // Names count too, or a post could hold any number of empty files.
    const countText = (text: string): void => {
      if ((received.fields += Buffer.byteLength(text)) <= bodyBytes) return;
      parts.refusal ??= ExtError.overLimit('The body size', 'bodyBytes', bodyBytes);
    };
    parser.on('field', (name: string | undefined, value) => {
      countText(`${name}=${value}`);
      if (name && (!parts.refusal || PROTOCOL_FIELD.test(name)))
        parts.fields.push([unescaped(name), value]);
    });
    parser.on('file', (fieldname: string | undefined, file, info) => {
      const { filename: originalname, mimeType: mimetype } = info;
      countText(`name="${fieldname}"; filename="${originalname}"; ${mimetype}`);
      const chunks: Buffer[] = [];
      file.on('data', (chunk: Buffer) => {
        if ((received.files += chunk.length) > uploadBytes) parts.refusal ??= tooLarge();
        if (!parts.refusal) chunks.push(chunk);
      });
      file.on('error', fail).on('end', () => {
        // A file field left empty is still posted, as a part without a file name.
        if (!fieldname || !originalname || parts.refusal) return;
        const buffer = Buffer.concat(chunks);
        parts.files.push({
          fieldname: unescaped(fieldname),
          originalname: unescaped(originalname),
          mimetype,
          size: buffer.length,
          buffer,
        });
      });
    });
    parser.on('error', fail).on('close', () => resolve(parts));
    stream.on('error', fail).on('data', count).pipe(parser);
  });
}
