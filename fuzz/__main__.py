"""python -m fuzz TARGET [-max_total_time=60], after `pip install '.[fuzz]'`. Further options are libFuzzer's."""

import shutil
import sys
import tempfile

import atheris

with atheris.instrument_imports(include=["stook"]):
    from fuzz.targets import TARGETS

if sys.argv[1:2] == [] or sys.argv[1] not in TARGETS:
    sys.exit(f"{__doc__}\nThe targets are {', '.join(TARGETS)}.")
target, seeds = TARGETS[sys.argv[1]]
corpus = tempfile.mkdtemp(prefix="stook-fuzz-")
for seed in seeds:
    shutil.copy(seed, corpus)
atheris.Setup([sys.argv[0], corpus, *sys.argv[2:]], lambda data: target(data))
atheris.Fuzz()
