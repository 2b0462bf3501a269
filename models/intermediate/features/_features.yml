models:
  - name: int_market_features
    description: >
      One row per observation: the accounting features, with the variables of the market models added.

  - name: int_card_features
    description: >
      One row per observation: the market features, with the cards' ratios and the measures of debt service added.

  - name: int_modelled_features
    description: >
      One row per observation: the variables built on the earnings forecasts, the structural models and the average
      income.
    data_tests:
      - unique_key: {arguments: {columns: [observation_id]}}

  - name: int_features
    description: >
      One row per observation and one column per row of the seed `features`.
    data_tests:
      - unique_key: {arguments: {columns: [observation_id]}}

  - name: int_accounting_features
    description: >
      One row per observation: its inputs, with the ratios that need only the accounts added.

  - name: int_average_incomes
    description: >
      One row per observation with a market value and net income: the weighted mean of four quarters' income over
      market assets.
