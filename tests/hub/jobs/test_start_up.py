import subprocess
import sys


def test_a_jobs_process_starts_without_the_libraries_that_only_some_jobs_need():
    script = "import sys, stook.hub.jobs.job_worker; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())

    assert "stook.pipeline.submit" in loaded
    assert not loaded & {"tenacity", "xlsxwriter", "openpyxl", "pyshacl", "rdflib", "jinja2", "oauthlib", "fastapi"}
