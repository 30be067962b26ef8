AutoCrud:
  databases: Datenbanken
  findTable: Tabelle finden
  noTables: Keine Tabellen
  chooseDatabase: Wählen Sie links eine Datenbank.
  chooseTable: Wählen Sie links eine Tabelle.
  badFilter: Der Filter in der Adresse ist keine JSON-Liste von Bedingungen.
  TableGrid:
    thisRow: Nur diese Zeile
    follow: Zu dieser Zeile gehen
    noTarget: Diese Zeile verweist dort auf keine.
    deleting:
      refuse: 'Zeilen, die es verhindern, weil sie darauf verweisen:'
      cascade: 'Zeilen, die mitgelöscht werden:'
      clear: 'Zeilen, die ihren Verweis darauf verlieren:'
      links: 'Verknüpfungen, die entfernt werden:'
      inTable: '{count} in {table}'
      elsewhere: einige in anderen Tabellen
      impossible: Diese Zeile kann nicht gelöscht werden.
    actions:
      goTo:
        text: Gehe zu
