import { NotFoundException } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { IsInt } from 'class-validator';
import {
  Child,
  child,
  type ChildOptions,
  Component,
  ComponentSession,
  Endpoint,
  ExtComponent,
  type ExtConfig,
  Panel,
} from 'nestjs-ext-components';
import { Grid, type GridOptions } from 'nestjs-ext-components/widgets';
import { Repository } from 'typeorm';
import { Boss } from './boss.entity.js';
import type { BossesAndClerksClient } from './bosses-and-clerks.client.js';
import { Clerk } from './clerk.entity.js';

class SelectBossDto {
  @IsInt() id!: number;
}

@Component({ styles: ['./boss-info.css'] })
export class BossesAndClerks extends ExtComponent<object, BossesAndClerksClient> {
  constructor(
    private readonly session: ComponentSession<{ bossId: number }>,
    @InjectRepository(Boss) private readonly bossRepository: Repository<Boss>,
    @InjectRepository(Clerk) private readonly clerkRepository: Repository<Clerk>,
  ) {
    super();
  }

  override configure(config: ExtConfig): void {
    config.layout = 'border';
    config.items = [
      child('bosses', { region: 'center' }),
      child('info', { region: 'east', width: 170, split: true }),
      child('clerks', { region: 'south', height: '50%', split: true }),
    ];
  }

  @Child(() => Grid) bosses(): GridOptions<Boss> {
    return {
      model: Boss,
      order: [{ property: 'name' }],
      attributes: { salary: { format: '0,000' } },
    };
  }

  @Child(() => Grid) async clerks(): Promise<GridOptions<Clerk>> {
    // Until a boss is selected this is `undefined`, which matches no row.
    const bossId = await this.session.get('bossId');
    return {
      model: Clerk,
      scope: { bossId },
      fields: ['name', 'email', 'salary'],
      order: [{ property: 'name' }],
      attributes: { salary: { format: '0,000' } },
      emptyText: 'Select a boss to see the clerks.',
      onChange: () => this.showInfo(bossId),
    };
  }

  @Child(() => Panel) info(): ChildOptions {
    return { bodyPadding: 12, html: 'No boss is selected.' };
  }

  @Endpoint() async selectBoss({ id }: SelectBossDto): Promise<void> {
    const boss = await this.showInfo(id);
    await this.session.set('bossId', id);
    const clerks = this.client.child<Grid>('clerks');
    clerks.setTitle(`Clerks of ${boss.name}`);
    clerks.reload();
  }

  private async showInfo(id = 0): Promise<Boss> {
    const boss = await this.bossRepository.findOneBy({ id });
    if (!boss) throw new NotFoundException(`There is no boss with the id ${id}.`);
    const count = await this.clerkRepository.countBy({ bossId: id });
    const payroll = (await this.clerkRepository.sum('salary', { bossId: id })) ?? 0;
    const values = { boss, count, payroll: payroll.toLocaleString(this.language) };
    this.client.child('info').setHtml(this.template('boss-info.hbs', values));
    return boss;
  }
}
