ExtWidgets:
  models:
    Book:
      name: Libro
      plural: Libros
      attributes: { author: Autor, copies: Ejemplares, title: Título }
