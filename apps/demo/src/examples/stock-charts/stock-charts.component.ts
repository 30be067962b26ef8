import { Child, child, Component } from 'nestjs-ext-components';
import { Chart, type ChartOptions, Container } from 'nestjs-ext-components/widgets';
import { Book } from '../library/book.entity.js';

@Component({
  defaults: {
    layout: 'border',
    persistent: true,
    items: [
      child('copies', { region: 'center' }),
      child('bindings', { region: 'south', height: 280, split: true }),
    ],
  },
})
export class StockCharts extends Container {
  @Child(() => Chart) copies(): ChartOptions<Book> {
    return {
      model: Book,
      groupBy: 'author',
      series: [{ function: 'sum', property: 'copies' }, { function: 'count' }],
    };
  }

  @Child(() => Chart) bindings(): ChartOptions<Book> {
    return { model: Book, groupBy: 'binding', chartType: 'pie' };
  }
}
