ExtWidgets:
  dateFormat: d.m.Y
  yes: Ja
  no: Nein
  loading: Wird geladen…
  saving: Wird gespeichert…
  error: Fehler
  retry: Erneut versuchen
  cancel: Abbrechen
  discardTitle: Ungespeicherte Änderungen
  discard: Ungespeicherte Änderungen verwerfen?
  empty: Es gibt keine Zeilen.
  denied: Sie dürfen diese Zeilen nicht sehen.
  noMatch: Keine Zeile passt.
  noMaster: Wählen Sie eine Zeile, um zu sehen, was zu ihr gehört.
  noValue: (leer)
  quickSearch: Schnellsuche
  filter: Filter
  moreChoices: Tippen, um mehr zu finden
  onePerLine: Ein Eintrag pro Zeile
  addRow: Zeile hinzufügen
  removeRow: Zeile entfernen
  chartTitle: '{values} nach {group}'
  invalid:
    number: Das ist keine Zahl.
    date: Geben Sie ein Datum wie {example} ein.
    time: Geben Sie eine Uhrzeit wie 14:30:00 ein.
    json: Das ist kein gültiges JSON.
    hex: Geben Sie Paare von Hexadezimalziffern ein.
    choice: Wählen Sie einen Eintrag aus der Liste.
  file:
    choose: Datei wählen…
    download: Herunterladen
    remove: Datei entfernen
    none: Keine Datei
  conflict:
    title: Bearbeitungskonflikt
    text: Jemand anderes hat diese Zeile inzwischen geändert. Wählen Sie, welche Werte bleiben sollen.
    attribute: Feld
    theirs: Fremder Wert
    mine: Mein Wert
    save: Auswahl speichern
  operators:
    like: enthält
    eq: ist gleich
    starts: beginnt mit
    ends: endet mit
    gt: größer als
    lt: kleiner als
    on: am
    before: vor
    after: nach
    le: am oder vor
    ge: am oder nach
    empty: ist leer
    notempty: ist nicht leer
  saved:
    name: 'Name:'
    save: Speichern unter…
    delete: Entfernen
    overwrite: „{name}“ ersetzen?
    confirmDelete: „{name}“ entfernen?
    done: „{name}“ wurde gespeichert.
    deleted: „{name}“ wurde entfernt.
  confirmDelete:
    title: Löschen
    one: Die ausgewählte Zeile löschen?
    many: Die {count} ausgewählten Zeilen löschen?
  rows:
    one: 1 Zeile
    many: '{count} Zeilen'
    about: etwa {count}
    part: Zeilen {first}–{last} von {count}
    previous: Frühere Zeilen
    next: Spätere Zeilen
    goTo: Gehe zu Zeile
  views:
    menu: Ansichten
    standard: Standardansicht
    outdated: Teile dieser Ansicht gelten nicht mehr und wurden weggelassen.
  summary:
    count: Anzahl
    sum: Summe
    average: Mittel
    min: Minimum
    max: Maximum
  bulk:
    change: '{name} ändern'
    leave: Unverändert lassen
    nothing: Wählen Sie mindestens ein Feld zum Ändern.
  search:
    attribute: Feld wählen…
    remove: Bedingung entfernen
    group: Bedingungen
    orGroup: Oder
    addGroup: Gruppe von Bedingungen hinzufügen
    savedQueries: Gespeicherte Suchen
  windows:
    add: '{name} hinzufügen'
    edit: '{name} bearbeiten'
    multiEdit: '{plural} bearbeiten'
    import: '{plural} importieren'
  actions:
    add: { text: Hinzufügen, tooltip: Hinzufügen (Einfg oder Alt+N) }
    edit: { text: Bearbeiten }
    addInForm: { text: Im Formular hinzufügen }
    editInForm: { text: Im Formular bearbeiten }
    duplicate: { text: Duplizieren }
    delete: { text: Löschen }
    apply: { text: Übernehmen, tooltip: Übernehmen (Strg+S) }
    revert: { text: Verwerfen }
    search: { text: Suchen }
    clear: { text: Leeren }
    reset: { text: Zurücksetzen }
    ok: { text: OK }
    cancel: { text: Abbrechen }
    export:
      text: Exportieren
    import:
      text: Importieren
    history:
      text: Verlauf
    undo:
      text: Rückgängig
  clearFilters: Filter entfernen
  noFilter: Diese Zeilen lassen sich nicht nach „{name}“ filtern.
  exporting: Exportiert…
  undo:
    none: Nichts rückgängig zu machen
    done: Die Änderung wurde rückgängig gemacht.
    created: '{count} hinzugefügt'
    updated: '{count} geändert'
    deleted: '{count} gelöscht'
    import: Import ({what})
    undo: Rücknahme ({what})
  history:
    when: Wann
    who: Wer
    what: Was
    field: Feld
    from: Vorher
    to: Nachher
    create: Hinzugefügt
    update: Geändert
    destroy: Gelöscht
    import: Import
    undo: Rücknahme
    undone: zurückgenommen
    none: Es wurde keine Änderung aufgezeichnet.
    undoThis: Diese Änderung zurücknehmen
    confirm: Diese Änderung in allen betroffenen Zeilen zurücknehmen?
    close: Schließen
    changed: (geändert)
  import:
    choose: Datei wählen…
    hint: Wählen Sie eine CSV-, XLSX- oder JSON-Datei. Vor dem Speichern sehen Sie, was sie ändert.
    auto: Laut Datei
    skip: (überspringen)
    columns: Spalten
    encoding: Kodierung
    decimalMark: Zahlen
    dateOrder: Datumsangaben
    dmy: Tag zuerst
    mdy: Monat zuerst
    sheet: Blatt
    row: Zeile
    what: Was
    column: Spalte
    from: Bisher
    to: Neuer Wert
    new: Neu
    changed: Geändert
    problem: Problem
    summary: 'Neu: {created}. Geändert: {updated}. Unverändert: {unchanged}.'
    ignored: 'Nicht importiert: {names}.'
    problems: Solange diese Probleme bestehen, wird nichts importiert.
    reading: Datei wird gelesen…
    progress: '{done} von {total}'
    done: 'Importiert. Neu: {created}. Geändert: {updated}.'
    start: Importieren
