ExtComponents:
  runtime:
    loading: Loading…
    error: Error
    network: The server could not be reached.
    timeout: The server did not answer in time.
    expiredTitle: Session expired
    expired: This page is no longer valid. Reload it now? Unsaved changes will be lost.
