import { IsNotEmpty, IsOptional, Min } from 'class-validator';
import { Column, Entity, ManyToOne, PrimaryGeneratedColumn } from 'typeorm';
import { User } from './user.entity.js';

@Entity()
export class Task {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ length: 80 }) @IsNotEmpty() title!: string;
  @Column({ type: 'date', nullable: true }) due?: string;
  @Column({ type: 'decimal', precision: 5, scale: 1, nullable: true })
  @IsOptional()
  @Min(0)
  hours?: number;
  @Column({ default: false }) done!: boolean;
  @ManyToOne(() => User) assignee?: User;
}
