import { WindowClient } from '../layout/window.client.js';
import type { QueryBuilderClient } from './query-builder.client.js';

export class SearchWindowClient extends WindowClient {
  get builder(): QueryBuilderClient {
    return this.relative<QueryBuilderClient>('content');
  }

  override initComponent(): void {
    super.initComponent();
    this.builder.on('search', () => this.close());
  }

  onSearch(): void {
    this.builder.onSearch();
  }

  onCancel(): void {
    this.close();
  }
}
