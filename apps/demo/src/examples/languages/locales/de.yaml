Languages:
  title: Kalender
  greeting: Hallo, {name}!
  actions:
    greet: { text: Grüßen }
