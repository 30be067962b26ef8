export { AutoCrudModule } from './autocrud.module.js';
export type {
  AutoCrudOptions,
  DatabaseSettings,
  DatabaseSource,
  SiteSettings,
  TableSettings,
} from './autocrud-options.interface.js';
export { AutoCrudUrls } from './routes/autocrud-urls.service.js';
