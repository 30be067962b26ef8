import { ExtResource, Resource } from 'nestjs-ext-components/data';
import { Task } from './task.entity.js';
import { User } from './user.entity.js';

@Resource({ model: User, rest: 'users' })
export class Users extends ExtResource<User> {}

@Resource({
  model: Task,
  direct: 'Tasks',
  fields: ['id', 'title', 'due', 'hours', 'done', 'assigneeId', 'assignee.name'],
  order: [{ property: 'due' }],
})
export class Tasks extends ExtResource<Task> {}
