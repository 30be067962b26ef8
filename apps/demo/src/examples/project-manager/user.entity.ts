import { IsEmail, IsNotEmpty } from 'class-validator';
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

@Entity()
export class User {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ length: 60 }) @IsNotEmpty() name!: string;
  @Column({ unique: true }) @IsEmail() email!: string;
}
