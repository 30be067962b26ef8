import { Type } from 'class-transformer';
import { Allow, IsArray, IsString, ValidateNested } from 'class-validator';
import type { Operator } from 'nestjs-ext-components/data';
import { NamedDto } from '../model/named-values.js';

/** Whether it makes sense is checked when it is used, since the attributes may change meanwhile. */
export class ConditionDto {
  @IsString() property!: string;
  @IsString() operator!: Operator;
  @Allow() value?: unknown;
}

/** Conditions that must all hold. */
export class ConditionGroup {
  @IsArray() @ValidateNested() @Type(() => ConditionDto) and!: ConditionDto[];
}

export class SavedQuery extends NamedDto {
  /** Groups of which any must hold. */
  @IsArray() @ValidateNested() @Type(() => ConditionGroup) groups!: ConditionGroup[];
}
