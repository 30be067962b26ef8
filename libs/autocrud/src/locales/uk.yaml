AutoCrud:
  databases: Бази даних
  findTable: Знайти таблицю
  noTables: Таблиць немає
  chooseDatabase: Виберіть базу даних ліворуч.
  chooseTable: Виберіть таблицю ліворуч.
  badFilter: Фільтр в адресі не є JSON-списком умов.
  TableGrid:
    thisRow: Лише цей рядок
    follow: Перейти до цього рядка
    noTarget: Цей рядок ні на що там не посилається.
    deleting:
      refuse: 'Видаленню заважають рядки з посиланнями:'
      cascade: 'Також буде видалено рядки:'
      clear: 'Посилання втратять рядки:'
      links: 'Буде видалено зв’язки:'
      inTable: '{count} у {table}'
      elsewhere: кілька в інших таблицях
      impossible: Цей рядок не можна видалити.
    actions:
      goTo:
        text: Перейти
