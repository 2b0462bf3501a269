models:
  - name: int_bsm_inputs
    description: >
      One row per observation and structural model: the inputs that the variant chooses.

  - name: int_bsm_problems
    description: >
      One row per observation and distinct set of solver inputs.

  - name: int_bsm_estimates
    description: >
      One row per observation and structural model: the distance to default, or the reason for none.
    data_tests:
      - unique_key: {arguments: {columns: [observation_id, model_id]}}

  - name: int_bsm_solutions
    config:
      meta: {rows_from: [int_bsm_problems]}
      enabled: "{{ var('redink_enabled', true) | as_bool }}"
    description: >
      One row per observation and solution: the asset value and volatility that the equity implies.
    data_tests:
      - unique_key: {arguments: {columns: [observation_id, solution_id]}}

  - name: int_daily_levels
    description: >
      One row per firm and trading day: the log value of a share held throughout, and the debt that was public.
      It is empty without the var fit_daily_assets.
    data_tests:
      - unique_key: {arguments: {columns: [firm_number, date]}}

  - name: int_daily_problems
    description: >
      One row per observation, daily estimator and day of its year: the equity value and the default point.

  - name: int_daily_solutions
    config:
      enabled: "{{ var('redink_enabled', true) | as_bool }}"
      meta: {rows_from: [int_daily_levels]}
    description: >
      One row per observation and daily estimator: the asset value, volatility and drift.
    data_tests:
      - unique_key: {arguments: {columns: [observation_id, solution_id]}}
