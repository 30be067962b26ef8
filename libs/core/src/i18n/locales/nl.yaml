ExtComponents:
  runtime:
    loading: Bezig met laden…
    error: Fout
    network: De server is niet bereikbaar.
    timeout: De server heeft niet op tijd geantwoord.
    expiredTitle: Sessie verlopen
    expired: Deze pagina is niet meer geldig. Nu opnieuw laden? Niet-opgeslagen wijzigingen gaan verloren.
