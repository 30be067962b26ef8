ExtComponents:
  runtime:
    loading: Wird geladen…
    error: Fehler
    network: Der Server ist nicht erreichbar.
    timeout: Der Server hat nicht rechtzeitig geantwortet.
    expiredTitle: Sitzung abgelaufen
    expired: Diese Seite ist nicht mehr gültig. Jetzt neu laden? Nicht gespeicherte Änderungen gehen verloren.
