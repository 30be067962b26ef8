import { Injectable, type InjectionToken } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { Catalog, entityModel, isModel, type Model } from 'nestjs-ext-components/data';
import { DataSource, type EntityTarget, type ObjectLiteral } from 'typeorm';
import type { ModelOptions } from './model-options.interface.js';

/** Finds the model that a component's options name. */
@Injectable()
export class Models {
  private readonly dataSources = new Map<InjectionToken, DataSource>();
  private readonly catalogs = new Map<DataSource, Catalog>();

  constructor(private readonly moduleRef: ModuleRef) {}

  /** `subject` names the component in errors. */
  async find(
    { model, table, dataSource = DataSource }: ModelOptions,
    subject: string,
  ): Promise<Model> {
    if (isModel(model)) return model;
    if (!model === !table)
      throw new Error(`${subject} needs either the option "model" or "table".`);
    const source = this.dataSource(dataSource);
    if (!table) return entityModel(source, model as EntityTarget<ObjectLiteral>);

    const catalog = this.catalogs.get(source) ?? (await Catalog.read(source));
    this.catalogs.set(source, catalog);
    return catalog.model(table);
  }

  private dataSource(token: InjectionToken): DataSource {
    const source =
      this.dataSources.get(token) ?? this.moduleRef.get<DataSource>(token, { strict: false });
    this.dataSources.set(token, source);
    return source;
  }
}
