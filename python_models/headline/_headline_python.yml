models:
  - name: int_redink_scores
    config:
      meta: {rows_from: [int_headline_inputs where is_bankrupt]}
      enabled: "{{ var('redink_enabled', true) | as_bool }}"
    description: >
      One row per scorable observation of a year with enough earlier bankruptcies, with the log odds that `redink` gives
      it in each of five years. Under each feature's name are the points that it adds to those of a sound firm.
    data_tests:
      - unique_key: {arguments: {columns: [observation_id]}}
