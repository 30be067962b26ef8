import { Column, Entity, ManyToOne, PrimaryGeneratedColumn } from 'typeorm';
import { Boss } from './boss.entity.js';

@Entity()
export class Clerk {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
  @Column() email!: string;
  @Column() salary!: number;
  @Column() bossId!: number;
  @ManyToOne(() => Boss) boss!: Boss;
}
