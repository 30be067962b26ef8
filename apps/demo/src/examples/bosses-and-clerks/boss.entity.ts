import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

@Entity()
export class Boss {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
  @Column() department!: string;
  @Column() salary!: number;
}
