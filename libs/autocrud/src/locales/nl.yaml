AutoCrud:
  databases: Databases
  findTable: Tabel zoeken
  noTables: Geen tabellen
  chooseDatabase: Kies links een database.
  chooseTable: Kies links een tabel.
  badFilter: Het filter in het adres is geen JSON-lijst van voorwaarden.
  TableGrid:
    thisRow: Alleen deze rij
    follow: Naar deze rij gaan
    noTarget: Deze rij verwijst daar naar geen enkele.
    deleting:
      refuse: 'Rijen die dit verhinderen omdat ze ernaar verwijzen:'
      cascade: 'Rijen die mee worden verwijderd:'
      clear: 'Rijen die hun verwijzing ernaar verliezen:'
      links: 'Koppelingen die worden verwijderd:'
      inTable: '{count} in {table}'
      elsewhere: enkele in andere tabellen
      impossible: Deze rij kan niet worden verwijderd.
    actions:
      goTo:
        text: Ga naar
