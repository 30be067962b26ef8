AutoCrud:
  databases: Базы данных
  findTable: Найти таблицу
  noTables: Таблиц нет
  chooseDatabase: Выберите базу данных слева.
  chooseTable: Выберите таблицу слева.
  badFilter: Фильтр в адресе не является JSON-списком условий.
  TableGrid:
    thisRow: Только эта строка
    follow: Перейти к этой строке
    noTarget: Эта строка ни на что там не ссылается.
    deleting:
      refuse: 'Удалению мешают ссылающиеся строки:'
      cascade: 'Также будут удалены строки:'
      clear: 'Ссылку потеряют строки:'
      links: 'Будут удалены связи:'
      inTable: '{count} в {table}'
      elsewhere: несколько в других таблицах
      impossible: Эту строку нельзя удалить.
    actions:
      goTo:
        text: Перейти
