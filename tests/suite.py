"""How the suite is run. pyproject.toml loads this plugin, so it applies to notebooks too."""

import gc
import os
import sys

import forked_kernels
import pytest
from jupyter_client.provisioning import local_provisioner

# jsonschema would spend a second of each process's start on this optional grammar of addresses.
sys.modules.setdefault("rfc3987_syntax", None)

QUICK = (
    "quatlesson/",
    "notebooks/05_",
    "tests/checking/test_homework.py",
    "tests/checking/test_kinds.py",
    "tests/course/test_glossary.py",
    "tests/grading/test_download.py",
    "tests/grading/test_uploads.py",
    "tests/gyro/test_formats.py",
    "tests/numerics/test_against_scipy.py",
    "tests/numerics/test_hard_rotations.py",
    "tests/publishing/test_outline.py",
    "tests/symbolic/test_typeset.py",
    "tests/test_conventions.py",
    "tests/test_layout.py",
)
# Started first, so that no process is left running one of these alone at the end.
LONGEST = ("tests/publishing/test_site.py", "tests/publishing/test_decks.py", "tests/")


def sampled(values, usual):
    """Parameters of a slow test: the `usual` run every time, and the others are exhaustive."""
    return [v if v in usual else pytest.param(v, marks=pytest.mark.exhaustive) for v in values]


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="only some fast tests of each part")


def pytest_configure():
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests already use every core
    os.environ.setdefault("MALLOC_TOP_PAD_", str(2**26))  # glibc keeps memory for the next picture
    os.environ.setdefault("SYMPY_CACHE_SIZE", "30000")
    gc.set_threshold(500_000)  # by default, a tenth of the time goes on looking for garbage
    local_provisioner.launch_kernel = forked_kernels.launch


def pytest_collection_finish():
    gc.freeze()  # what is loaded by now stays, so no later search for garbage need visit it


def pytest_sessionfinish():
    gc.freeze()  # or pytest searches all that the tests left, several times, before it exits


def pytest_runtest_protocol(item):
    """A notebook's kernel tries its sliders, in place of drawing frames that nbval would ignore."""
    os.environ["QUATLESSON_TRY_SLIDERS"] = str(int(item.path.suffix == ".ipynb"))


def pytest_ignore_collect(collection_path, config):
    if config.getoption("quick") and collection_path.is_file():
        name = collection_path.relative_to(config.rootpath).as_posix()
        return not name.startswith(QUICK) or None
    return None


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: [not item.nodeid.startswith(name) for name in LONGEST])
