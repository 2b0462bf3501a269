from typing import Any

from redink.headline.calibration import calibrate_walk_forward
from redink.relations import fit_cache, only_row


def model(dbt: Any, session: Any) -> Any:
    """One row per model, year and knot of the curve that calibrates it in that year."""
    dbt.config(tags="closed_windows")
    settings = only_row(dbt.ref("int_settings"))
    counts, inputs = dbt.ref("int_calibration_counts"), dbt.ref("int_headline_inputs")
    years = [year for (year,) in inputs.select("year").distinct().fetchall()]
    with fit_cache(session, "calibrations") as cache:
        curves = calibrate_walk_forward(counts.df(), years, settings.min_bankruptcies_to_fit, cache)
    return curves
