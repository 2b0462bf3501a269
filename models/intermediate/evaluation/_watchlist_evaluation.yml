models:
  - name: int_watchlist_outcomes
    description: >
      One row per firm and month end on which the watchlist can be judged: it has a probability, its next
      twelve months are known, and its prices, if it has any, have not stopped.
    data_tests:
      - unique_key: {arguments: {columns: [observation_id]}}

  - name: int_watchlist_forecasts
    description: >
      One row per sample, model and such firm-month. The sample `own` is all that the model scores. `common` is
      what the three strongest rivals all score, and holds every model that scores the whole of it.
    data_tests:
      - unique_key: {arguments: {columns: [sample, model_id, observation_id]}}
