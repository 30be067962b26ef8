import { ClientComponent, Ext } from 'nestjs-ext-components/client';
import type { Guards } from './guards.component.js';

export class GuardsClient extends ClientComponent<Guards> {
  /** Calls carry the default headers of `Ext.Ajax`, which is also where a bearer token goes. */
  onBadge(_checkbox: unknown, isWorn: boolean): void {
    Ext.Ajax.setDefaultHeaders(isWorn ? { 'X-Badge': 'visitor' } : {});
  }

  override destroy(): void {
    Ext.Ajax.setDefaultHeaders({});
    super.destroy();
  }
}
