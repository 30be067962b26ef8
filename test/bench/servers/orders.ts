import { Injectable, UseGuards } from '@nestjs/common';
import { Child, child, Component, Endpoint, ExtComponent } from 'nestjs-ext-components';
import { Grid } from 'nestjs-ext-components/widgets';
import { Column, Entity, ManyToOne, PrimaryGeneratedColumn } from 'typeorm';

@Entity('customer')
class Customer {
  @PrimaryGeneratedColumn() id: number;
  @Column() name: string;
}

abstract class Order {
  @PrimaryGeneratedColumn() id: number;
  @Column() reference: string;
  @Column('numeric', { precision: 12, scale: 2 }) total: string;
  @Column('timestamptz') placedAt: Date;
  @Column() paid: boolean;
  @Column() customerId: number;
  @ManyToOne(() => Customer) customer: Customer;
}

@Entity('small')
class Small extends Order {}
@Entity('million')
class Million extends Order {}
@Entity('large')
class Large extends Order {}

export const ENTITIES = [Customer, Small, Million, Large];

@Injectable()
export class SignedIn {
  canActivate(context) {
    context.switchToHttp().getRequest().user ??= { id: 1, lastCustomer: 10_000 };
    return true;
  }
}

@Component()
export class CountingGrid extends Grid {
  /** As `read`, but with a count of its own each time. */
  @Endpoint({ readOnly: true }) async readExactly(query) {
    const records = await this.records();
    const page = await records.rows.list({ ...records.queryOf(query), exactTotal: true });
    return { ...page, rows: page.rows.map(records.shaper()) };
  }
}

@Component({ defaults: { layout: 'fit', items: [child('orders')] } })
@UseGuards(SignedIn)
export class Orders extends ExtComponent<any> {
  @Child(() => Grid) orders() {
    const { model, editing = 'form', isCounting } = this.options;
    return {
      ...(isCounting && { component: CountingGrid }),
      model,
      editing,
      fields: ['reference', 'total', 'placedAt', 'paid', 'customer'],
      scope: ({ user }) => [{ property: 'customerId', operator: 'le', value: user.lastCustomer }],
      pageSize: 50,
    };
  }
}
