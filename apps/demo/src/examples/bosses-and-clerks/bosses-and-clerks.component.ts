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
import { Repository } from 'typeorm';
import { Boss } from './boss.entity.js';
import type { BossesAndClerksClient } from './bosses-and-clerks.client.js';
import { Clerk } from './clerk.entity.js';
import { StaffGrid } from './staff-grid.component.js';

class SelectBossDto {
  @IsInt() id!: number;
}

const NAME = { text: 'Name', dataIndex: 'name', flex: 1 };
const SALARY = {
  xtype: 'numbercolumn',
  text: 'Salary',
  dataIndex: 'salary',
  format: '0,000',
  align: 'right',
  width: 90,
};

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
      child('info', { region: 'east', width: 190, split: true }),
      child('clerks', { region: 'south', height: '50%', split: true }),
    ];
  }

  @Child(() => StaffGrid) bosses(): ChildOptions<StaffGrid> {
    return {
      title: 'Bosses',
      columns: [NAME, { text: 'Department', dataIndex: 'department', flex: 1 }, SALARY],
      rows: () => this.bossRepository.find({ order: { name: 'ASC' } }),
    };
  }

  @Child(() => StaffGrid) async clerks(): Promise<ChildOptions<StaffGrid>> {
    const bossId = await this.session.get('bossId');
    return {
      title: 'Clerks',
      emptyText: 'Select a boss to see the clerks.',
      columns: [NAME, { text: 'Email', dataIndex: 'email', flex: 1.5 }, SALARY],
      rows: async () =>
        bossId === undefined
          ? []
          : this.clerkRepository.find({ where: { bossId }, order: { name: 'ASC' } }),
    };
  }

  @Child(() => Panel) info(): ChildOptions {
    return { bodyPadding: 12, html: 'No boss is selected.' };
  }

  @Endpoint() async selectBoss({ id }: SelectBossDto): Promise<void> {
    const boss = await this.bossRepository.findOneBy({ id });
    if (!boss) throw new NotFoundException(`There is no boss with the id ${id}.`);
    await this.session.set('bossId', id);

    const clerks = await this.child('clerks', StaffGrid);
    await clerks.refresh();
    clerks.client.setTitle(`Clerks of ${boss.name}`);

    const count = await this.clerkRepository.countBy({ bossId: id });
    const payroll = (await this.clerkRepository.sum('salary', { bossId: id })) ?? 0;
    const values = { boss, count, payroll: payroll.toLocaleString(this.language) };
    this.client.child('info').setHtml(this.template('boss-info.hbs', values));
  }
}
