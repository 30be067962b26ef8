AutoCrud:
  databases: Databases
  findTable: Find a table
  noTables: No tables
  chooseDatabase: Choose a database on the left.
  chooseTable: Choose a table on the left.
  badFilter: The filter in the address is not a JSON list of conditions.
  TableGrid:
    thisRow: This row alone
    follow: Go to this row
    noTarget: This row refers to none there.
    deleting:
      refuse: 'Rows that prevent it, because they refer to it:'
      cascade: 'Rows that will be deleted with it:'
      clear: 'Rows that will lose their reference to it:'
      links: 'Links that will be removed:'
      inTable: '{count} in {table}'
      elsewhere: some in other tables
      impossible: This row cannot be deleted.
    actions:
      goTo:
        text: Go to
