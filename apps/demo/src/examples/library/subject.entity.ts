import { Column, Entity, ManyToOne, PrimaryGeneratedColumn } from 'typeorm';

@Entity()
export class Subject {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
  @Column('varchar', { nullable: true }) shelf!: string | null;
  @Column({ default: false }) expanded!: boolean;
  @Column({ default: 0 }) position!: number;
  @ManyToOne(() => Subject) parent!: Subject | null;
}
