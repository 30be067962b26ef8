ExtWidgets:
  dateFormat: Y-m-d
  'yes': 'Yes'
  'no': 'No'
  loading: Loading…
  saving: Saving…
  error: Error
  retry: Try again
  cancel: Cancel
  discardTitle: Unsaved changes
  discard: Discard your unsaved changes?
  empty: There are no rows.
  denied: You may not see these rows.
  noMatch: No rows match.
  noMaster: Select a row to see what belongs to it.
  noValue: (none)
  quickSearch: Quick search
  filter: Filter
  clearFilters: Clear filters
  noFilter: These rows cannot be filtered by "{name}".
  moreChoices: Type to find more
  onePerLine: One item on each line
  addRow: Add row
  removeRow: Remove row
  chartTitle: '{values} by {group}'
  invalid:
    number: This is not a number.
    date: Enter a date such as {example}.
    time: Enter a time such as 14:30:00.
    json: This is not valid JSON.
    hex: Enter pairs of hexadecimal digits.
    choice: Choose an entry from the list.
  file: { choose: Choose file…, download: Download, remove: Remove file, none: No file }
  conflict:
    title: Edit conflict
    text: Someone else has changed this row meanwhile. Choose the values to keep.
    attribute: Field
    theirs: Theirs
    mine: Mine
    save: Save these
  operators:
    like: contains
    eq: equals
    starts: starts with
    ends: ends with
    gt: greater than
    lt: less than
    'on': 'on'
    before: before
    after: after
    le: on or before
    ge: on or after
    empty: is empty
    notempty: is not empty
  saved:
    name: 'Name:'
    save: Save as…
    delete: Remove
    overwrite: Replace "{name}"?
    confirmDelete: Remove "{name}"?
    done: '"{name}" was saved.'
    deleted: '"{name}" was removed.'
  confirmDelete:
    { title: Delete, one: Delete the selected row?, many: 'Delete the {count} selected rows?' }
  rows:
    one: 1 row
    many: '{count} rows'
    about: about {count}
    part: Rows {first}–{last} of {count}
    previous: Earlier rows
    next: Later rows
    goTo: Go to row
  views:
    menu: Views
    standard: Standard view
    outdated: Parts of this view no longer apply, and were left out.
  summary: { count: count, sum: sum, average: average, min: minimum, max: maximum }
  bulk:
    {
      change: 'Change {name}',
      leave: Leave as it is,
      nothing: Choose at least one field to change.,
    }
  search:
    attribute: Choose a field…
    remove: Remove condition
    group: Conditions
    orGroup: Or
    addGroup: Add a group of conditions
    savedQueries: Saved searches
  windows:
    {
      add: 'Add {name}',
      edit: 'Edit {name}',
      multiEdit: 'Edit {plural}',
      import: 'Import {plural}',
    }
  actions:
    add: { text: Add, tooltip: Add (Insert or Alt+N) }
    edit: { text: Edit }
    addInForm: { text: Add in form }
    editInForm: { text: Edit in form }
    duplicate: { text: Duplicate }
    delete: { text: Delete }
    apply: { text: Apply, tooltip: Apply (Ctrl+S) }
    revert: { text: Discard }
    search: { text: Search }
    clear: { text: Clear }
    reset: { text: Reset }
    ok: { text: OK }
    cancel: { text: Cancel }
    export:
      text: Export
    import:
      text: Import
    history:
      text: History
    undo:
      text: Undo
  exporting: Exporting…
  undo:
    none: Nothing to undo
    done: The change was undone.
    created: '{count} added'
    updated: '{count} changed'
    deleted: '{count} deleted'
    import: import ({what})
    undo: undo ({what})
  history:
    when: When
    who: Who
    what: What
    field: Field
    from: From
    to: To
    create: Added
    update: Changed
    destroy: Deleted
    import: import
    undo: undo
    undone: undone
    none: No change has been recorded.
    undoThis: Undo this change
    confirm: Undo this change, in all the rows that it touched?
    close: Close
    changed: (changed)
  import:
    choose: Choose file…
    hint: Choose a CSV, XLSX or JSON file. You will see what it changes before anything is saved.
    auto: From the file
    skip: (skip)
    columns: Columns
    encoding: Encoding
    decimalMark: Numbers
    dateOrder: Dates
    dmy: Day first
    mdy: Month first
    sheet: Sheet
    row: Row
    what: What
    column: Column
    from: Now
    to: New value
    new: New
    changed: Changed
    problem: Problem
    summary: 'New: {created}. Changed: {updated}. Unchanged: {unchanged}.'
    ignored: 'Not imported: {names}.'
    problems: Nothing is imported until these problems are solved.
    reading: Reading the file…
    progress: '{done} of {total}'
    done: 'Imported. New: {created}. Changed: {updated}.'
    start: Import
