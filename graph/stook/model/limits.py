"""Every limit on input. Each can be set in the environment as STOOK_<NAME>; docs/settings.md explains them."""

import os
from dataclasses import dataclass, fields
from typing import Self

KIB = 1024
MIB = 1024 * KIB
GIB = 1024 * MIB

RATE_WINDOW_SECONDS = 600
"""The time over which logins and anonymous checks are counted."""


@dataclass(frozen=True)
class Limits:
    max_file_bytes: int = 16 * GIB
    max_workbook_bytes: int = 1 * GIB
    max_expansion: int = 400
    max_record_characters: int = 32 * MIB
    max_cell_characters: int = 1 * MIB
    max_key_characters: int = 1000
    max_columns: int = 2000
    max_sheet_cells: int = 20_000_000
    max_nesting: int = 64
    max_graph_characters: int = 2 * GIB
    max_shapes_bytes: int = 16 * MIB

    harvest_timeout_seconds: int = 120
    harvest_retries: int = 5
    harvest_pause_milliseconds: int = 1000
    max_retry_after_seconds: int = 900
    max_download_seconds: int = 3600
    max_page_bytes: int = 256 * MIB
    max_harvest_bytes: int = 64 * GIB
    max_folder_files: int = 10_000
    max_idle_pages: int = 500
    full_harvest_days: int = 30
    oai_page_records: int = 200

    kept_submissions: int = 20
    kept_removal_days: int = 30
    max_upload_bytes: int = 1 * GIB
    max_check_bytes: int = 50 * MIB
    max_form_bytes: int = 4 * MIB
    max_job_seconds: int = 6 * 3600
    max_job_memory_bytes: int = 8 * GIB
    max_check_seconds: int = 300
    max_check_memory_bytes: int = 4 * GIB
    max_waiting_jobs: int = 100
    max_anonymous_bytes: int = 2 * GIB
    max_anonymous_checks: int = 30
    max_failed_logins: int = 10
    max_search_characters: int = 1000
    max_search_hits: int = 100_000

    max_query_characters: int = 200_000
    max_query_nesting: int = 100
    max_query_seconds: int = 30
    max_query_memory_bytes: int = 2 * GIB
    max_result_bytes: int = 128 * MIB
    query_workers: int = 4
    query_queue: int = 64

    @classmethod
    def from_environment(cls) -> Self:
        """Raises ValueError, naming the variable, for a value that is not a whole number."""
        chosen = {}
        for field in fields(cls):
            text = os.environ.get(variable(field.name))
            if text is None:
                continue
            if not (text.isascii() and text.isdigit()):
                raise ValueError(f"{variable(field.name)} must be a whole number, not {text!r}")
            chosen[field.name] = int(text)
        return cls(**chosen)

    def stated(self, name: str) -> str:
        """A limit as a refusal quotes it, with the setting that raises it."""
        return f"the limit of {getattr(self, name):,} ({variable(name)})"


def variable(name: str) -> str:
    return f"STOOK_{name.upper()}"
