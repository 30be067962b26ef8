import { className, dashedName, instanceName, isName, readableName } from './names.js';

it.each([
  ['user_list', 'User list', 'UserList', 'userList', 'user-list'],
  ['userList', 'User list', 'UserList', 'userList', 'user-list'],
  ['UserList', 'User list', 'UserList', 'userList', 'user-list'],
  ['PDFViewer', 'Pdf viewer', 'PdfViewer', 'pdfViewer', 'pdf-viewer'],
  ['URL', 'Url', 'Url', 'url', 'url'],
  ['copy_id', 'Copy id', 'CopyId', 'copyId', 'copy-id'],
  ['Admin.Users', 'Admin users', 'AdminUsers', 'adminUsers', 'admin-users'],
])('converts %s', (name, ...expected) => {
  expect(
    [readableName, className, instanceName, dashedName].map((convert) => convert(name)),
  ).toEqual(expected);
});

it('accepts only names that join into an unambiguous element id', () => {
  expect(['a', 'user_list', 'tab-2'].filter(isName)).toHaveLength(3);
  expect(
    ['', '1a', 'a__b', 'a_', '_a', 'a b', 'a/b', 'a\n', 'x'.repeat(101), 7].filter(isName),
  ).toEqual([]);
});
