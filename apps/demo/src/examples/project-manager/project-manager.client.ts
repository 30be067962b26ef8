import { ClientComponent, escapeHtml, Ext } from 'nestjs-ext-components/client';
import { failureOf, type SaveFailure, type StoreForm } from 'nestjs-ext-components/data/client';

export class ProjectManagerClient extends ClientComponent {
  override afterConstruct(): void {
    for (const itemId of ['users', 'tasks']) {
      const store = this.grid(itemId).getStore();
      store.getProxy().on('exception', (_proxy, _response, operation: { action: string }) => {
        // The form reports the failures of its own saves.
        if (itemId === 'tasks' && operation.action !== 'destroy') return;
        this.onSaveFailure(store, failureOf(operation));
        if (operation.action === 'destroy') store.rejectChanges();
      });
    }
  }

  onNewUser(): void {
    const grid = this.grid('users');
    // The store waits with saving until the record is valid.
    const [user] = grid.getStore().insert(0, {});
    grid
      .findPlugin<{ startEdit(record: unknown, column: number): void }>('cellediting')
      .startEdit(user, 0);
  }

  onUserUpdate(_store: unknown, _user: unknown, operation: string): void {
    if (operation === 'commit') this.grid('tasks').getStore().reload();
  }

  onDeleteUser(): void {
    this.deleteSelected('users', 'name');
  }

  onSelectTask(_selection: unknown, task: Ext.Model): void {
    this.taskForm.loadRecord(task);
  }

  onNewTask(): void {
    this.grid('tasks').setSelection(null);
    this.taskForm.loadRecord();
    this.down('[name=title]')?.focus();
  }

  onDeleteTask(): void {
    this.deleteSelected('tasks', 'title', () => {
      this.grid('tasks').getStore().sync();
      this.taskForm.cancel();
    });
  }

  async onSaveTask(): Promise<void> {
    await this.taskForm.save();
  }

  onResetTask(): void {
    this.taskForm.reset();
  }

  onTaskSaved(_form: unknown, task: Ext.Model): void {
    this.grid('tasks').setSelection(task);
  }

  onSaveFailure(_source: unknown, { message }: SaveFailure): void {
    this.notify(message, { title: 'Not saved', duration: 5000 });
  }

  private deleteSelected(itemId: string, label: string, done?: () => void): void {
    const grid = this.grid(itemId);
    const [record] = grid.getSelection();
    if (!record) return this.notify('Select a row first.');
    Ext.Msg.confirm('Delete', `Delete “${escapeHtml(record.get(label))}”?`, (button) => {
      if (button !== 'yes') return;
      grid.getStore().remove(record);
      done?.();
    });
  }

  private grid(itemId: string): Ext.Grid {
    return this.down(`#${itemId}`) as Ext.Grid;
  }

  private get taskForm(): StoreForm {
    return (this.down('form') as Ext.Panel).findPlugin<StoreForm>('storeform');
  }
}
