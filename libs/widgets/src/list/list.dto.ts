import { Type } from 'class-transformer';
import {
  IsArray,
  IsBoolean,
  IsInt,
  IsOptional,
  IsString,
  Max,
  Min,
  ValidateNested,
} from 'class-validator';

/** The context of a form's window. */
export class WindowContext {
  /** The row to edit or, when adding, to copy. */
  @IsOptional() @IsString() key?: string;
  /** In a tree, the node to add to. */
  @IsOptional() @IsString() parentKey?: string;
}

export class ColumnState {
  @IsString() id!: string;
  @IsBoolean() hidden!: boolean;
  /** Absent while the column stretches. */
  @IsOptional() @IsInt() @Min(0) @Max(10_000) width?: number;
}

export class ColumnLayout {
  /** In their order. */
  @IsArray() @ValidateNested() @Type(() => ColumnState) columns!: ColumnState[];
}

export class Move {
  @IsArray() @IsString({ each: true }) keys!: string[];
  /** The row on which they were dropped. Without it, the top level of a tree. */
  @IsOptional() @IsString() target?: string;
  /** Without it they go into the target, which is for trees. */
  @IsOptional() @IsBoolean() after?: boolean;
}
