import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type DataContext, storeQuery } from 'nestjs-ext-components/data';
import { RestProtocol } from '#data';
import { ExtError, type HttpRequest, UserIds } from 'nestjs-ext-components/direct';
import {
  DirectRouter,
  fileReply,
  type HttpReply,
  HttpRoutes,
  requestParams,
  requestUser,
} from '#direct';
import { type ExportFormat, type ImportSettings, RowFiles } from 'nestjs-ext-components/widgets';
import type { SiteTable } from '../sites/site-table.js';
import { gridOptionsOf, restrictedModelOf } from '../tables/grid-options.js';

/** What a table answers to scripts: its rows, and files of them. The site's guards have run. */
@Injectable()
export class TableRoutes {
  readonly refuse: RestProtocol['refuse'];
  private readonly rest: RestProtocol;

  constructor(
    private readonly files: RowFiles,
    private readonly routes: HttpRoutes,
    private readonly userIds: UserIds,
    router: DirectRouter,
  ) {
    this.rest = new RestProtocol(routes, router);
    this.refuse = this.rest.refuse;
  }

  /** `path` is what follows the table. */
  async answer(request: HttpRequest, table: SiteTable, path: string[]): Promise<HttpReply> {
    const context = { request, user: requestUser(request), userId: this.userIds.of(request) };
    const [what, key, surplus] = path;
    if (what === 'rows' && surplus === undefined)
      return this.rest.serve(request, await table.rows(context), key);
    if (key === undefined && what === 'export' && request.method === 'GET')
      return this.export(request, table, context);
    if (key === undefined && what === 'import' && request.method === 'POST')
      return this.import(request, table, context);
    throw new ExtError('NOT_FOUND', 'There is nothing at this address.');
  }

  private async export(
    request: HttpRequest,
    table: SiteTable,
    context: DataContext,
  ): Promise<HttpReply> {
    if (!table.allows('exportAllowed'))
      throw new ExtError('FORBIDDEN', `You may not export ${table.name}.`);
    const { format = 'csv', ...params } = requestParams(request);
    const options = { ...restrictedModelOf(table), fields: table.columns.map(({ name }) => name) };
    return fileReply(
      await this.files.export(options, context, format as ExportFormat, storeQuery(params)),
    );
  }

  private async import(
    request: HttpRequest,
    table: SiteTable,
    context: DataContext,
  ): Promise<HttpReply> {
    if (!table.allows('importAllowed'))
      throw new ExtError('FORBIDDEN', `You may not import into ${table.name}.`);
    const { importBytes } = { ...this.files.defaultLimits, ...table.database.shared.importLimits };
    const file = await this.routes.readFile(request, importBytes, 'importBytes');
    const options = gridOptionsOf(table);
    return this.rest.write(request, createHash('sha256').update(file).digest('hex'), () =>
      this.files.import(options, context, file, settingsOf(request)),
    );
  }
}

function settingsOf(request: HttpRequest): ImportSettings {
  const { mapping = '{}', ...params } = requestParams(request);
  const encoding = /;\s*charset="?([\w-]+)/i.exec(request.headers['content-type'] ?? '')?.[1];
  try {
    return { encoding, ...params, mapping: JSON.parse(mapping) as ImportSettings['mapping'] };
  } catch {
    throw new ExtError('BAD_REQUEST', '"mapping" is not valid JSON.');
  }
}
