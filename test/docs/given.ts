// What the manual's samples take for granted of the reader's own application.
import { ExtComponent, type ExtPages, type LiveEvents } from 'nestjs-ext-components';
import { ClientComponent } from 'nestjs-ext-components/client';
import type { ExtResource } from 'nestjs-ext-components/data';
import type { RowFiles } from 'nestjs-ext-components/widgets';
import { TabPanelClient } from 'nestjs-ext-components/widgets/client';
import type { Endpoints } from 'nestjs-ext-components/client';
import type { DataSource, DataSourceOptions } from 'typeorm';

export declare class User {
  id: number;
  isManager: boolean;
}

declare module 'nestjs-ext-components' {
  interface ComponentUser {
    id: number;
    isManager: boolean;
  }
}

export declare class Author {
  id: number;
  name: string;
  lastName: string;
  born: number;
  books: Book[];
  prizes: { title: string }[];
}

export declare class Book {
  id: number;
  title: string;
  notes: string;
  price: string;
  copies: number;
  lent: number;
  shopId: number;
  ownerId: number;
  author?: Author;
  tags: { label: string }[];
  reviews: { text: string }[];
}

export declare class Folder {
  name: string;
  size: number;
}

export declare class Task {
  ownerId: number;
}

export declare class Guard {
  canActivate(): boolean;
}
export { Guard as AdminGuard, Guard as SignedInGuard, Guard as StaffGuard };

export declare class Dto {
  id: number;
}
export { Dto as ApplicationDto, Dto as NoteDto, Dto as Order, Dto as ShipDto, Dto as TopicDto };

export declare class ChosenBook {
  bookId: number;
}

export declare class Other extends ExtComponent<{
  team?: number;
  authorId?: number;
  bookId?: number;
}> {
  remove(id: number): void;
  selectBoss(selection: Dto): void;
  ship(order: Dto): number;
}
export {
  Other as Books,
  Other as BossesAndClerks,
  Other as Clerks,
  Other as Editor,
  Other as HelpPanel,
  Other as Orders,
  Other as UserList,
};

export declare class Greeter extends ExtComponent {
  greet(): import('nestjs-ext-components').ActionOptions;
}
export declare class LibraryClient extends ClientComponent {}
export declare class ReportClient extends ClientComponent {
  showProgress(share: number): void;
}
export declare class Report extends ExtComponent<object, ReportClient> {}

export declare class Host extends ExtComponent {
  constructor();
  protected files: RowFiles;
  protected live: LiveEvents;
  protected pages: ExtPages;
  protected tasks: ExtResource;
}

export declare class ClientHost extends TabPanelClient {
  readonly server: TabPanelClient['server'] & Endpoints<Other>;
}

export declare class AppModule {}
export declare class Jobs {
  add(data: object): Promise<void>;
}
export declare class MailService {
  announce(task: Task): void;
}

export declare const boss: { name: string },
  buffer: Buffer,
  database: DataSourceOptions,
  dataSource: DataSource,
  job: { address: string },
  optionalScope: object,
  user: User;
