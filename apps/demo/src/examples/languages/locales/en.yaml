Languages:
  title: Calendar
  greeting: Hello, {name}!
