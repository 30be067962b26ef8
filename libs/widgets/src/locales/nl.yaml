ExtWidgets:
  dateFormat: d-m-Y
  yes: Ja
  no: Nee
  loading: Laden…
  saving: Opslaan…
  error: Fout
  retry: Opnieuw proberen
  cancel: Annuleren
  discardTitle: Niet-opgeslagen wijzigingen
  discard: Niet-opgeslagen wijzigingen verwerpen?
  empty: Er zijn geen rijen.
  denied: U mag deze rijen niet zien.
  noMatch: Geen rijen gevonden.
  noMaster: Selecteer een rij om te zien wat erbij hoort.
  noValue: (leeg)
  quickSearch: Snel zoeken
  filter: Filter
  moreChoices: Typ om meer te vinden
  onePerLine: Eén item per regel
  addRow: Rij toevoegen
  removeRow: Rij verwijderen
  chartTitle: '{values} per {group}'
  invalid:
    number: Dit is geen getal.
    date: Voer een datum in zoals {example}.
    time: Voer een tijd in zoals 14:30:00.
    json: Dit is geen geldige JSON.
    hex: Voer paren hexadecimale cijfers in.
    choice: Kies een item uit de lijst.
  file:
    choose: Bestand kiezen…
    download: Downloaden
    remove: Bestand verwijderen
    none: Geen bestand
  conflict:
    title: Bewerkingsconflict
    text: Iemand anders heeft deze rij intussen gewijzigd. Kies welke waarden blijven.
    attribute: Veld
    theirs: Hun waarde
    mine: Mijn waarde
    save: Deze opslaan
  operators:
    like: bevat
    eq: is gelijk aan
    starts: begint met
    ends: eindigt op
    gt: groter dan
    lt: kleiner dan
    on: op
    before: voor
    after: na
    le: op of voor
    ge: op of na
    empty: is leeg
    notempty: is niet leeg
  saved:
    name: 'Naam:'
    save: Opslaan als…
    delete: Verwijderen
    overwrite: ‘{name}’ vervangen?
    confirmDelete: ‘{name}’ verwijderen?
    done: ‘{name}’ is opgeslagen.
    deleted: ‘{name}’ is verwijderd.
  confirmDelete:
    title: Verwijderen
    one: De geselecteerde rij verwijderen?
    many: De {count} geselecteerde rijen verwijderen?
  rows:
    one: 1 rij
    many: '{count} rijen'
    about: ongeveer {count}
    part: Rijen {first}–{last} van {count}
    previous: Eerdere rijen
    next: Latere rijen
    goTo: Ga naar rij
  views:
    menu: Weergaven
    standard: Standaardweergave
    outdated: Delen van deze weergave gelden niet meer en zijn weggelaten.
  summary:
    count: aantal
    sum: som
    average: gemiddelde
    min: minimum
    max: maximum
  bulk:
    change: '{name} wijzigen'
    leave: Ongewijzigd laten
    nothing: Kies minstens één veld om te wijzigen.
  search:
    attribute: Kies een veld…
    remove: Voorwaarde verwijderen
    group: Voorwaarden
    orGroup: Of
    addGroup: Groep voorwaarden toevoegen
    savedQueries: Opgeslagen zoekopdrachten
  windows:
    add: '{name} toevoegen'
    edit: '{name} bewerken'
    multiEdit: '{plural} bewerken'
    import: '{plural} importeren'
  actions:
    add: { text: Toevoegen, tooltip: Toevoegen (Insert of Alt+N) }
    edit: { text: Bewerken }
    addInForm: { text: Toevoegen in formulier }
    editInForm: { text: Bewerken in formulier }
    duplicate: { text: Dupliceren }
    delete: { text: Verwijderen }
    apply: { text: Toepassen, tooltip: Toepassen (Ctrl+S) }
    revert: { text: Verwerpen }
    search: { text: Zoeken }
    clear: { text: Wissen }
    reset: { text: Herstellen }
    ok: { text: OK }
    cancel: { text: Annuleren }
    export:
      text: Exporteren
    import:
      text: Importeren
    history:
      text: Geschiedenis
    undo:
      text: Ongedaan maken
  clearFilters: Filters wissen
  noFilter: Deze rijen kunnen niet op ‘{name}’ worden gefilterd.
  exporting: Exporteren…
  undo:
    none: Niets om ongedaan te maken
    done: De wijziging is ongedaan gemaakt.
    created: '{count} toegevoegd'
    updated: '{count} gewijzigd'
    deleted: '{count} verwijderd'
    import: import ({what})
    undo: ongedaan maken ({what})
  history:
    when: Wanneer
    who: Wie
    what: Wat
    field: Veld
    from: Van
    to: Naar
    create: Toegevoegd
    update: Gewijzigd
    destroy: Verwijderd
    import: import
    undo: ongedaan maken
    undone: ongedaan gemaakt
    none: Er is geen wijziging vastgelegd.
    undoThis: Deze wijziging ongedaan maken
    confirm: Deze wijziging in alle betrokken rijen ongedaan maken?
    close: Sluiten
    changed: (gewijzigd)
  import:
    choose: Bestand kiezen…
    hint: Kies een CSV-, XLSX- of JSON-bestand. U ziet wat het wijzigt voordat er iets wordt opgeslagen.
    auto: Volgens het bestand
    skip: (overslaan)
    columns: Kolommen
    encoding: Codering
    decimalMark: Getallen
    dateOrder: Datums
    dmy: Dag eerst
    mdy: Maand eerst
    sheet: Blad
    row: Rij
    what: Wat
    column: Kolom
    from: Nu
    to: Nieuwe waarde
    new: Nieuw
    changed: Gewijzigd
    problem: Probleem
    summary: 'Nieuw: {created}. Gewijzigd: {updated}. Ongewijzigd: {unchanged}.'
    ignored: 'Niet geïmporteerd: {names}.'
    problems: Er wordt niets geïmporteerd tot deze problemen zijn opgelost.
    reading: Bestand wordt gelezen…
    progress: '{done} van {total}'
    done: 'Geïmporteerd. Nieuw: {created}. Gewijzigd: {updated}.'
    start: Importeren
