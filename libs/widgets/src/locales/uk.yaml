ExtWidgets:
  dateFormat: d.m.Y
  yes: Так
  no: Ні
  loading: Завантаження…
  saving: Збереження…
  error: Помилка
  retry: Повторити
  cancel: Скасувати
  discardTitle: Незбережені зміни
  discard: Відкинути незбережені зміни?
  empty: Рядків немає.
  denied: Ви не маєте доступу до цих рядків.
  noMatch: Нічого не знайдено.
  noMaster: Виберіть рядок, щоб побачити пов’язані дані.
  noValue: (порожньо)
  quickSearch: Швидкий пошук
  filter: Фільтр
  moreChoices: Введіть текст, щоб знайти ще
  onePerLine: По одному в рядку
  addRow: Додати рядок
  removeRow: Видалити рядок
  chartTitle: '{values}: {group}'
  invalid:
    number: Це не число.
    date: Введіть дату, наприклад {example}.
    time: Введіть час, наприклад 14:30:00.
    json: Це некоректний JSON.
    hex: Введіть пари шістнадцяткових цифр.
    choice: Виберіть значення зі списку.
  file:
    choose: Вибрати файл…
    download: Завантажити
    remove: Видалити файл
    none: Немає файлу
  conflict:
    title: Конфлікт змін
    text: Хтось інший уже змінив цей рядок. Виберіть, які значення залишити.
    attribute: Поле
    theirs: Чуже значення
    mine: Моє значення
    save: Зберегти вибране
  operators:
    like: містить
    eq: дорівнює
    starts: починається з
    ends: закінчується на
    gt: більше
    lt: менше
    on: у день
    before: до
    after: після
    le: не пізніше
    ge: не раніше
    empty: порожньо
    notempty: не порожньо
  saved:
    name: 'Назва:'
    save: Зберегти як…
    delete: Видалити
    overwrite: Замінити «{name}»?
    confirmDelete: Видалити «{name}»?
    done: 'Збережено: «{name}».'
    deleted: 'Видалено: «{name}».'
  confirmDelete:
    title: Видалення
    one: Видалити вибраний рядок?
    many: Видалити вибрані рядки ({count})?
  rows:
    one: 'Рядків: 1'
    many: 'Рядків: {count}'
    about: близько {count}
    part: Рядки {first}–{last} із {count}
    previous: Попередні рядки
    next: Наступні рядки
    goTo: До рядка
  views:
    menu: Подання
    standard: Стандартне подання
    outdated: Частина цього подання більше не застосовна, її пропущено.
  summary:
    count: кількість
    sum: сума
    average: середнє
    min: мінімум
    max: максимум
  bulk:
    change: 'Змінити: {name}'
    leave: Не змінювати
    nothing: Виберіть хоча б одне поле для зміни.
  search:
    attribute: Виберіть поле…
    remove: Видалити умову
    group: Умови
    orGroup: Або
    addGroup: Додати групу умов
    savedQueries: Збережені запити
  windows:
    add: 'Додати: {name}'
    edit: 'Змінити: {name}'
    multiEdit: 'Змінити: {plural}'
    import: 'Імпорт: {plural}'
  actions:
    add: { text: Додати, tooltip: Додати (Insert або Alt+N) }
    edit: { text: Змінити }
    addInForm: { text: Додати у формі }
    editInForm: { text: Змінити у формі }
    duplicate: { text: Копіювати }
    delete: { text: Видалити }
    apply: { text: Застосувати, tooltip: Застосувати (Ctrl+S) }
    revert: { text: Відкинути }
    search: { text: Пошук }
    clear: { text: Очистити }
    reset: { text: Скинути }
    ok: { text: Гаразд }
    cancel: { text: Скасувати }
    export:
      text: Експорт
    import:
      text: Імпорт
    history:
      text: Історія
    undo:
      text: Скасувати
  clearFilters: Скинути фільтри
  noFilter: Ці рядки не можна відфільтрувати за «{name}».
  exporting: Експорт…
  undo:
    none: Нічого скасовувати
    done: Зміну скасовано.
    created: 'додано: {count}'
    updated: 'змінено: {count}'
    deleted: 'видалено: {count}'
    import: імпорт ({what})
    undo: скасування ({what})
  history:
    when: Коли
    who: Хто
    what: Що
    field: Поле
    from: Було
    to: Стало
    create: Додано
    update: Змінено
    destroy: Видалено
    import: імпорт
    undo: скасування
    undone: скасовано
    none: Змін не записано.
    undoThis: Скасувати цю зміну
    confirm: Скасувати цю зміну в усіх рядках, яких вона стосується?
    close: Закрити
    changed: (змінено)
  import:
    choose: Вибрати файл…
    hint: Виберіть файл CSV, XLSX або JSON. Перед збереженням ви побачите, що він змінить.
    auto: За файлом
    skip: (пропустити)
    columns: Стовпці
    encoding: Кодування
    decimalMark: Числа
    dateOrder: Дати
    dmy: Спочатку день
    mdy: Спочатку місяць
    sheet: Аркуш
    row: Рядок
    what: Що
    column: Стовпець
    from: Зараз
    to: Нове значення
    new: Новий
    changed: Змінений
    problem: Проблема
    summary: 'Нових: {created}. Змінених: {updated}. Без змін: {unchanged}.'
    ignored: 'Не імпортується: {names}.'
    problems: Доки ці проблеми не розв’язано, нічого не імпортується.
    reading: Читання файлу…
    progress: '{done} з {total}'
    done: 'Імпортовано. Нових: {created}. Змінених: {updated}.'
    start: Імпортувати
