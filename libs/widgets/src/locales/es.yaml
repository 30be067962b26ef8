ExtWidgets:
  dateFormat: d/m/Y
  yes: Sí
  no: No
  loading: Cargando…
  saving: Guardando…
  error: Error
  retry: Reintentar
  cancel: Cancelar
  discardTitle: Cambios sin guardar
  discard: ¿Descartar los cambios sin guardar?
  empty: No hay filas.
  denied: No tiene permiso para ver estas filas.
  noMatch: Ninguna fila coincide.
  noMaster: Seleccione una fila para ver lo que le pertenece.
  noValue: (vacío)
  quickSearch: Búsqueda rápida
  filter: Filtro
  moreChoices: Escriba para encontrar más
  onePerLine: Un elemento por línea
  addRow: Añadir fila
  removeRow: Quitar fila
  chartTitle: '{values} por {group}'
  invalid:
    number: No es un número.
    date: Introduzca una fecha como {example}.
    time: Introduzca una hora como 14:30:00.
    json: No es un JSON válido.
    hex: Introduzca pares de dígitos hexadecimales.
    choice: Elija una entrada de la lista.
  file:
    choose: Elegir archivo…
    download: Descargar
    remove: Quitar archivo
    none: Ningún archivo
  conflict:
    title: Conflicto de edición
    text: Otra persona ha cambiado esta fila entretanto. Elija los valores que desea conservar.
    attribute: Campo
    theirs: Su valor
    mine: Mi valor
    save: Guardar estos
  operators:
    like: contiene
    eq: es igual a
    starts: empieza por
    ends: termina en
    gt: mayor que
    lt: menor que
    on: el
    before: antes de
    after: después de
    le: el o antes de
    ge: el o después de
    empty: está vacío
    notempty: no está vacío
  saved:
    name: 'Nombre:'
    save: Guardar como…
    delete: Quitar
    overwrite: ¿Reemplazar «{name}»?
    confirmDelete: ¿Quitar «{name}»?
    done: Se ha guardado «{name}».
    deleted: Se ha quitado «{name}».
  confirmDelete:
    title: Eliminar
    one: ¿Eliminar la fila seleccionada?
    many: ¿Eliminar las {count} filas seleccionadas?
  rows:
    one: 1 fila
    many: '{count} filas'
    about: unas {count}
    part: Filas {first}–{last} de {count}
    previous: Filas anteriores
    next: Filas siguientes
    goTo: Ir a la fila
  views:
    menu: Vistas
    standard: Vista estándar
    outdated: Algunas partes de esta vista ya no se aplican y se han omitido.
  summary:
    count: recuento
    sum: suma
    average: media
    min: mínimo
    max: máximo
  bulk:
    change: Cambiar {name}
    leave: Dejar como está
    nothing: Elija al menos un campo para cambiar.
  search:
    attribute: Elija un campo…
    remove: Quitar condición
    group: Condiciones
    orGroup: O
    addGroup: Añadir un grupo de condiciones
    savedQueries: Búsquedas guardadas
  windows:
    add: Añadir {name}
    edit: Editar {name}
    multiEdit: Editar {plural}
    import: Importar {plural}
  actions:
    add: { text: Añadir, tooltip: Añadir (Insert o Alt+N) }
    edit: { text: Editar }
    addInForm: { text: Añadir en formulario }
    editInForm: { text: Editar en formulario }
    duplicate: { text: Duplicar }
    delete: { text: Eliminar }
    apply: { text: Aplicar, tooltip: Aplicar (Ctrl+S) }
    revert: { text: Descartar }
    search: { text: Buscar }
    clear: { text: Borrar }
    reset: { text: Restablecer }
    ok: { text: Aceptar }
    cancel: { text: Cancelar }
    export:
      text: Exportar
    import:
      text: Importar
    history:
      text: Historial
    undo:
      text: Deshacer
  clearFilters: Quitar filtros
  noFilter: Estas filas no se pueden filtrar por «{name}».
  exporting: Exportando…
  undo:
    none: Nada que deshacer
    done: El cambio se ha deshecho.
    created: 'añadidas: {count}'
    updated: 'cambiadas: {count}'
    deleted: 'eliminadas: {count}'
    import: importación ({what})
    undo: deshacer ({what})
  history:
    when: Cuándo
    who: Quién
    what: Qué
    field: Campo
    from: Antes
    to: Después
    create: Añadida
    update: Cambiada
    destroy: Eliminada
    import: importación
    undo: deshacer
    undone: deshecho
    none: No hay cambios registrados.
    undoThis: Deshacer este cambio
    confirm: ¿Deshacer este cambio en todas las filas afectadas?
    close: Cerrar
    changed: (cambiado)
  import:
    choose: Elegir archivo…
    hint: Elija un archivo CSV, XLSX o JSON. Verá lo que cambia antes de guardar nada.
    auto: Según el archivo
    skip: (omitir)
    columns: Columnas
    encoding: Codificación
    decimalMark: Números
    dateOrder: Fechas
    dmy: Primero el día
    mdy: Primero el mes
    sheet: Hoja
    row: Fila
    what: Qué
    column: Columna
    from: Ahora
    to: Nuevo valor
    new: Nueva
    changed: Cambiada
    problem: Problema
    summary: 'Nuevas: {created}. Cambiadas: {updated}. Sin cambios: {unchanged}.'
    ignored: 'No se importa: {names}.'
    problems: No se importa nada hasta resolver estos problemas.
    reading: Leyendo el archivo…
    progress: '{done} de {total}'
    done: 'Importado. Nuevas: {created}. Cambiadas: {updated}.'
    start: Importar
