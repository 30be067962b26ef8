AutoCrud:
  databases: Bases de datos
  findTable: Buscar una tabla
  noTables: No hay tablas
  chooseDatabase: Elija una base de datos a la izquierda.
  chooseTable: Elija una tabla a la izquierda.
  badFilter: El filtro de la dirección no es una lista JSON de condiciones.
  TableGrid:
    thisRow: Solo esta fila
    follow: Ir a esta fila
    noTarget: Esta fila no remite a ninguna allí.
    deleting:
      refuse: 'Filas que lo impiden porque hacen referencia a ella:'
      cascade: 'Filas que se eliminarán con ella:'
      clear: 'Filas que perderán su referencia a ella:'
      links: 'Vínculos que se quitarán:'
      inTable: '{count} en {table}'
      elsewhere: algunas en otras tablas
      impossible: Esta fila no se puede eliminar.
    actions:
      goTo:
        text: Ir a
