import { ExtError, type HttpRequest } from 'nestjs-ext-components/direct';
import type { Rows } from '../dataset/rows.js';
import { DIRECT_METHODS } from './direct-methods.js';
import type { Publication } from './publication.js';

/** Any other option goes to the store, such as `autoSync`, `pageSize` or `sorters`. */
export interface StoreOptions {
  [option: string]: unknown;
  /** REST by default, if the resource has it. */
  proxy?: 'rest' | 'direct';
  /** `true` by default. */
  autoLoad?: boolean;
}

/** Plain data. The types that it names are defined by this library's browser code. */
export function storeConfig(
  publication: Publication,
  rows: Rows,
  request: HttpRequest,
  { proxy, ...options }: StoreOptions,
): Record<string, unknown> {
  const { root, success, message, total } = publication.replies.envelope;
  return {
    implicitModel: 'ExtData.Row',
    fields: rows.fields(),
    autoLoad: true,
    remoteSort: true,
    remoteFilter: true,
    ...options,
    proxy: {
      ...proxyFor(publication, request, proxy),
      reader: {
        type: 'json',
        rootProperty: root,
        successProperty: success,
        messageProperty: message,
        totalProperty: total,
        useSimpleAccessors: true,
      },
      writer: { type: 'rows' },
    },
  };
}

function proxyFor(
  { addresses, resource }: Publication,
  request: HttpRequest,
  wanted?: string,
): object {
  const { direct } = addresses;
  if (addresses.rest && (wanted ?? 'rest') === 'rest')
    return { type: 'rest', url: addresses.rest(request) };
  if (!direct || (wanted ?? 'direct') !== 'direct') {
    throw new ExtError(
      'NOT_FOUND',
      `${resource.constructor.name} is not published over "${wanted ?? 'rest'}".`,
    );
  }
  const methods = Object.entries(DIRECT_METHODS).map(([name, len]) => ({ name, len }));
  return { type: 'rows-direct', url: direct.url(request), action: direct.action, methods };
}
