ExtComponents:
  runtime:
    loading: Cargando…
    error: Error
    network: No se pudo conectar con el servidor.
    timeout: El servidor no respondió a tiempo.
    expiredTitle: Sesión caducada
    expired: Esta página ya no es válida. ¿Recargarla ahora? Se perderán los cambios sin guardar.
