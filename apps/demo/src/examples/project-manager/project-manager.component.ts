import { Component, ExtComponent, type ExtConfig } from 'nestjs-ext-components';
import { Tasks, Users } from './resources.js';

@Component({ defaults: { layout: 'border' } })
export class ProjectManager extends ExtComponent {
  constructor(
    private readonly users: Users,
    private readonly tasks: Tasks,
  ) {
    super();
  }

  override async configureClient(config: ExtConfig): Promise<void> {
    const userGrid = {
      xtype: 'grid',
      itemId: 'users',
      region: 'north',
      height: 165,
      split: true,
      store: await this.users.storeConfig(this.request, {
        storeId: 'users',
        autoSync: true,
        autoDestroy: true,
        listeners: { update: 'onUserUpdate' },
      }),
      plugins: [{ ptype: 'cellediting' }],
      columns: [
        { text: 'User', dataIndex: 'name', flex: 1, editor: { allowBlank: false } },
        {
          text: 'Email',
          dataIndex: 'email',
          flex: 1,
          editor: { allowBlank: false, vtype: 'email' },
        },
      ],
      tbar: [
        { text: 'New user', icon: 'user-plus', handler: 'onNewUser' },
        { text: 'Delete user', icon: 'user-times', handler: 'onDeleteUser' },
        '->',
        'Double-click a cell to edit it',
      ],
    };

    const taskGrid = {
      xtype: 'grid',
      itemId: 'tasks',
      region: 'center',
      store: await this.tasks.storeConfig(this.request, { storeId: 'tasks', autoDestroy: true }),
      listeners: { select: 'onSelectTask' },
      columns: [
        { text: 'Task', dataIndex: 'title', flex: 1 },
        { text: 'Assignee', dataIndex: 'assignee.name', flex: 1 },
        { text: 'Due', dataIndex: 'due', xtype: 'datecolumn', format: 'Y-m-d' },
        {
          text: 'Done',
          dataIndex: 'done',
          xtype: 'booleancolumn',
          trueText: 'Yes',
          falseText: 'No',
          width: 70,
        },
      ],
      tbar: [
        { text: 'New task', icon: 'plus', handler: 'onNewTask' },
        { text: 'Delete task', icon: 'trash', handler: 'onDeleteTask' },
      ],
    };

    const taskForm = {
      xtype: 'form',
      region: 'south',
      split: true,
      bodyPadding: '10 10 0',
      layout: 'column',
      defaults: { columnWidth: 0.5, labelWidth: 70, margin: '0 10 10 0', msgTarget: 'side' },
      plugins: [{ ptype: 'storeform', store: 'tasks' }],
      listeners: { save: 'onTaskSaved', savefailure: 'onSaveFailure' },
      items: [
        { xtype: 'textfield', name: 'title', fieldLabel: 'Task', columnWidth: 1 },
        {
          xtype: 'combo',
          name: 'assigneeId',
          fieldLabel: 'Assignee',
          store: 'users',
          queryMode: 'local',
          editable: false,
          valueField: 'id',
          displayField: 'name',
        },
        { xtype: 'datefield', name: 'due', fieldLabel: 'Due', format: 'Y-m-d' },
        { xtype: 'textfield', name: 'hours', fieldLabel: 'Hours' },
        { xtype: 'checkbox', name: 'done', fieldLabel: 'Done' },
      ],
      buttons: [
        { text: 'Save', handler: 'onSaveTask' },
        { text: 'Reset', handler: 'onResetTask' },
      ],
    };
    config.items = [userGrid, taskGrid, taskForm];
  }
}
