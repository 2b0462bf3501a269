"""The raw tables that the SEC's files become, and a writer that holds only a batch of them in memory."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

TEXT, DATE = pa.string(), pa.date32()

SCHEMAS = {
    "sec_documents": pa.schema(
        {
            "source_file": TEXT,
            "kind": TEXT,
            "firm_id": TEXT,
            "name": TEXT,
            "tickers": pa.list_(TEXT),
            "sic_code": pa.int32(),
            "last_filing_date": DATE,
            "page": TEXT,
            "overflow_pages": pa.list_(TEXT),
            "problem": TEXT,
            "problem_detail": TEXT,
        }
    ),
    "sec_facts": pa.schema(
        {
            "source_file": TEXT,
            "firm_id": TEXT,
            "taxonomy": TEXT,
            "tag": TEXT,
            "unit": TEXT,
            "period_start": DATE,
            "period_end": DATE,
            "value": pa.float64(),
            "accession_number": TEXT,
            "form": TEXT,
            "filing_date": DATE,
        }
    ),
    "sec_filings": pa.schema(
        {
            "source_file": TEXT,
            "firm_id": TEXT,
            "accession_number": TEXT,
            "form": TEXT,
            "filing_date": DATE,
            "report_date": DATE,
            "items": TEXT,
        }
    ),
    "sec_data_set_reports": pa.schema(
        {
            "source_file": TEXT,
            "accession_number": TEXT,
            "firm_id": TEXT,
            "name": TEXT,
            "sic_code": pa.int32(),
            "year_end_month": pa.int32(),
            "form": TEXT,
            "filing_date": DATE,
        }
    ),
    "sec_data_set_facts": pa.schema(
        {
            "source_file": TEXT,
            "accession_number": TEXT,
            "taxonomy": TEXT,
            "tag": TEXT,
            "unit": TEXT,
            "period_end": DATE,
            "n_quarters": pa.int32(),
            "value": pa.float64(),
        }
    ),
    "sec_predecessors": pa.schema(
        {"source_file": TEXT, "filer_id": TEXT, "firm_id": TEXT, "generation": pa.int32()}
    ),
    "sec_tickers": pa.schema(
        {"source_file": TEXT, "firm_id": TEXT, "ticker": TEXT, "name": TEXT, "position": pa.int32()}
    ),
}

BATCH_ROWS = 120_000
BATCH_PIECES = 2_000


def to_table(name: str, columns: Mapping[str, Any]) -> pa.Table:
    """A raw table from lists or arrays, with dates as ISO text. Raises an Arrow error on a value of the wrong type."""
    schema = SCHEMAS[name]
    arrays = [
        pa.array(columns[field.name], TEXT).cast(DATE)
        if field.type == DATE
        else pa.array(columns[field.name], field.type)
        for field in schema
    ]
    return pa.Table.from_arrays(arrays, schema=schema)


class BatchWriter:
    """Appends small tables to one Parquet file, a row group at a time."""

    def __init__(self, name: str, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        self.writer = pq.ParquetWriter(path, SCHEMAS[name], compression="zstd")
        self.pending: list[pa.Table] = []
        self.n_pending = 0
        self.n_rows = 0

    def add(self, table: pa.Table) -> None:
        self.pending.append(table)
        self.n_pending += table.num_rows
        self.n_rows += table.num_rows
        if self.n_pending >= BATCH_ROWS or len(self.pending) >= BATCH_PIECES:
            self.flush()

    def flush(self) -> None:
        if self.pending:
            self.writer.write_table(pa.concat_tables(self.pending))
        self.pending, self.n_pending = [], 0

    def close(self) -> None:
        self.flush()
        self.writer.close()
