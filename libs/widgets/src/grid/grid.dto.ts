import { Type } from 'class-transformer';
import { IsArray, IsIn, IsOptional, IsString, ValidateNested } from 'class-validator';
import { ColumnState } from '../list/list.dto.js';
import { NamedDto } from '../model/named-values.js';
import { ConditionDto, ConditionGroup } from '../search/search.dto.js';

/** The context of a grid. That of a subclass must extend it, if the grid has a `master`. */
export class GridContext {
  /** The key of the row selected in its master, then in that one's master, and so on. */
  @IsOptional() @IsArray() @IsString({ each: true }) masterKeys?: string[];
}

class SorterDto {
  @IsString() property!: string;
  @IsIn(['ASC', 'DESC']) direction!: 'ASC' | 'DESC';
}

/** How a grid looked when a user saved it. */
export class SavedView extends NamedDto {
  @IsArray() @ValidateNested() @Type(() => ColumnState) columns!: ColumnState[];
  @IsArray() @ValidateNested() @Type(() => SorterDto) sort!: SorterDto[];
  @IsOptional() @IsString() groupBy?: string;
  /** Those of the columns. */
  @IsArray() @ValidateNested() @Type(() => ConditionDto) filters!: ConditionDto[];
  @IsArray() @ValidateNested() @Type(() => ConditionDto) liveSearch!: ConditionDto[];
  /** Those of the advanced search. */
  @IsArray() @ValidateNested() @Type(() => ConditionGroup) groups!: ConditionGroup[];
  @IsString() search!: string;
}
