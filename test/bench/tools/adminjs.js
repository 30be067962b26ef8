// The peer: AdminJS with its TypeORM adapter, as its guide sets it up.
import AdminJSExpress from '@adminjs/express';
import { Database, Resource } from '@adminjs/typeorm';
import AdminJS from 'adminjs';
import express from 'express';
import { BaseEntity, DataSource, EntitySchema } from 'typeorm';

class Customer extends BaseEntity {}
const id = { type: Number, primary: true };
const customers = new EntitySchema({
  name: 'Customer',
  target: Customer,
  tableName: 'customer',
  columns: { id, name: { type: String } },
});

const orders = ['small', 'million'].map((name) => {
  const target = { [name]: class extends BaseEntity {} }[name];
  return new EntitySchema({
    name,
    target,
    tableName: name,
    columns: {
      id,
      reference: { type: String },
      total: { type: 'numeric' },
      placedAt: { type: 'timestamptz' },
      paid: { type: Boolean },
      customerId: { type: Number },
    },
    relations: {
      customer: { type: 'many-to-one', target: 'Customer', joinColumn: { name: 'customerId' } },
    },
  });
});
await new DataSource({
  type: 'postgres',
  url: process.env.DATABASE,
  entities: [customers, ...orders],
}).initialize();

AdminJS.registerAdapter({ Database, Resource });
const admin = new AdminJS({
  resources: [Customer, ...orders.map(({ options }) => options.target)],
});
await admin.initialize();
const server = express()
  .use(admin.options.rootPath, AdminJSExpress.buildRouter(admin))
  .listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`));
