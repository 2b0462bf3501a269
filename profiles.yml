redink:
  target: duckdb
  outputs:
    duckdb:
      type: duckdb
      path: "{{ env_var('REDINK_WAREHOUSE', '') or 'warehouse/redink.duckdb' }}"
      threads: 2
      config_options:
        autoinstall_known_extensions: false
        nested_loop_join_threshold: 20  # so that finding a probability's grade sorts nothing
        checkpoint_threshold: 256MB
      settings:
        # Trying these takes a fifth of a write, and saves little. As a config option, DuckDB would ignore it.
        disabled_compression_methods: alp,alprd
      # The plugin lands REDINK_DATA, and applies REDINK_MEMORY_LIMIT, REDINK_THREADS and REDINK_TEMP_DIR.
      plugins:
        - module: redink.dbt_plugin
    # Only for spark_price_months, and with the extra `spark`. See docs/warehouse.md.
    spark:
      type: spark
      method: session
      host: unused  # dbt asks for one; the session finds its cluster in Spark's own configuration
      schema: default
      threads: 1
      server_side_parameters:
        spark.sql.catalogImplementation: in-memory
        spark.sql.session.timeZone: UTC
        spark.sql.variable.substitute: "false"
