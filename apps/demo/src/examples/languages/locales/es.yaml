Languages:
  title: Calendario
  greeting: ¡Hola, {name}!
  actions:
    greet: { text: Saludar }
