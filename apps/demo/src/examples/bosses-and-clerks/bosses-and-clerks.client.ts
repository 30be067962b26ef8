import { ClientComponent, type Ext } from 'nestjs-ext-components/client';
import type { Boss } from './boss.entity.js';
import type { BossesAndClerks } from './bosses-and-clerks.component.js';

export class BossesAndClerksClient extends ClientComponent<BossesAndClerks> {
  override initComponent(): void {
    super.initComponent();
    this.relative('bosses').on('select', (_selection, boss: Ext.Model<Boss>) => {
      void this.server.selectBoss({ id: boss.get('id') });
    });
  }
}
