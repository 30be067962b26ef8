ExtWidgets:
  dateFormat: d.m.Y
  yes: Да
  no: Нет
  loading: Загрузка…
  saving: Сохранение…
  error: Ошибка
  retry: Повторить
  cancel: Отмена
  discardTitle: Несохранённые изменения
  discard: Отменить несохранённые изменения?
  empty: Строк нет.
  denied: У вас нет доступа к этим строкам.
  noMatch: Ничего не найдено.
  noMaster: Выберите строку, чтобы увидеть связанные данные.
  noValue: (пусто)
  quickSearch: Быстрый поиск
  filter: Фильтр
  moreChoices: Введите текст, чтобы найти ещё
  onePerLine: По одному в строке
  addRow: Добавить строку
  removeRow: Удалить строку
  chartTitle: '{values}: {group}'
  invalid:
    number: Это не число.
    date: Введите дату, например {example}.
    time: Введите время, например 14:30:00.
    json: Это некорректный JSON.
    hex: Введите пары шестнадцатеричных цифр.
    choice: Выберите значение из списка.
  file:
    choose: Выбрать файл…
    download: Скачать
    remove: Удалить файл
    none: Нет файла
  conflict:
    title: Конфликт изменений
    text: Кто-то другой уже изменил эту строку. Выберите, какие значения оставить.
    attribute: Поле
    theirs: Чужое значение
    mine: Моё значение
    save: Сохранить выбранное
  operators:
    like: содержит
    eq: равно
    starts: начинается с
    ends: заканчивается на
    gt: больше
    lt: меньше
    on: в день
    before: до
    after: после
    le: не позднее
    ge: не ранее
    empty: пусто
    notempty: не пусто
  saved:
    name: 'Название:'
    save: Сохранить как…
    delete: Удалить
    overwrite: Заменить «{name}»?
    confirmDelete: Удалить «{name}»?
    done: 'Сохранено: «{name}».'
    deleted: 'Удалено: «{name}».'
  confirmDelete:
    title: Удаление
    one: Удалить выбранную строку?
    many: Удалить выбранные строки ({count})?
  rows:
    one: 'Строк: 1'
    many: 'Строк: {count}'
    about: около {count}
    part: Строки {first}–{last} из {count}
    previous: Предыдущие строки
    next: Следующие строки
    goTo: К строке
  views:
    menu: Представления
    standard: Стандартное представление
    outdated: Часть этого представления больше не применима и пропущена.
  summary:
    count: количество
    sum: сумма
    average: среднее
    min: минимум
    max: максимум
  bulk:
    change: 'Изменить: {name}'
    leave: Не менять
    nothing: Выберите хотя бы одно поле для изменения.
  search:
    attribute: Выберите поле…
    remove: Удалить условие
    group: Условия
    orGroup: Или
    addGroup: Добавить группу условий
    savedQueries: Сохранённые запросы
  windows:
    add: 'Добавить: {name}'
    edit: 'Изменить: {name}'
    multiEdit: 'Изменить: {plural}'
    import: 'Импорт: {plural}'
  actions:
    add: { text: Добавить, tooltip: Добавить (Insert или Alt+N) }
    edit: { text: Изменить }
    addInForm: { text: Добавить в форме }
    editInForm: { text: Изменить в форме }
    duplicate: { text: Копировать }
    delete: { text: Удалить }
    apply: { text: Применить, tooltip: Применить (Ctrl+S) }
    revert: { text: Отменить }
    search: { text: Поиск }
    clear: { text: Очистить }
    reset: { text: Сбросить }
    ok: { text: ОК }
    cancel: { text: Отмена }
    export:
      text: Экспорт
    import:
      text: Импорт
    history:
      text: История
    undo:
      text: Отменить
  clearFilters: Сбросить фильтры
  noFilter: Эти строки нельзя отфильтровать по «{name}».
  exporting: Экспорт…
  undo:
    none: Нечего отменять
    done: Изменение отменено.
    created: 'добавлено: {count}'
    updated: 'изменено: {count}'
    deleted: 'удалено: {count}'
    import: импорт ({what})
    undo: отмена ({what})
  history:
    when: Когда
    who: Кто
    what: Что
    field: Поле
    from: Было
    to: Стало
    create: Добавлено
    update: Изменено
    destroy: Удалено
    import: импорт
    undo: отмена
    undone: отменено
    none: Изменений не записано.
    undoThis: Отменить это изменение
    confirm: Отменить это изменение во всех затронутых строках?
    close: Закрыть
    changed: (изменено)
  import:
    choose: Выбрать файл…
    hint: Выберите файл CSV, XLSX или JSON. Перед сохранением вы увидите, что он изменит.
    auto: По файлу
    skip: (пропустить)
    columns: Столбцы
    encoding: Кодировка
    decimalMark: Числа
    dateOrder: Даты
    dmy: Сначала день
    mdy: Сначала месяц
    sheet: Лист
    row: Строка
    what: Что
    column: Столбец
    from: Сейчас
    to: Новое значение
    new: Новая
    changed: Изменена
    problem: Проблема
    summary: 'Новых: {created}. Изменённых: {updated}. Без изменений: {unchanged}.'
    ignored: 'Не импортируется: {names}.'
    problems: Пока эти проблемы не решены, ничего не импортируется.
    reading: Чтение файла…
    progress: '{done} из {total}'
    done: 'Импортировано. Новых: {created}. Изменённых: {updated}.'
    start: Импортировать
